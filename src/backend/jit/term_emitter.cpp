// The function that this file writes has the form
//
//   for each run:
//     load the fixed operands
//     for each vector of terms but the last: begin the next vector (look_ahead.hpp), and finish this one
//     finish the last vector, and ignore its lanes beyond the end of the run
//     add up the lanes of each fixed push, and add that to its place
//   add up the lanes of each total
//
// A single sum, such as a chain, has one run for each call, and little work between its loads and stores. It gets one
// plain loop with a mask on every vector, which takes half as long to compile.
#include "backend/jit/term_emitter.hpp"

#include <algorithm>
#include <cstddef>

#include "backend/jit/arithmetic.hpp"
#include "backend/jit/look_ahead.hpp"

namespace contact {
namespace {

using Kind = TermLoop::Access::Kind;

class TermEmitter {
 public:
  TermEmitter(const Builder& ir, const TermLoop& loop, bool has_functions)
      : ir_(ir),
        builder_(ir.get()),
        loop_(loop),
        tapes_(loop.has_one_run ? LookAhead{{}, *loop.tape} : look_ahead(*loop.tape)),
        has_functions_(has_functions),
        width_(ir.shape().width),
        totals_(loop.tape->outputs.size() - loop.pushes.size()),
        sums_(loop.tape->outputs.size()) {}

  void emit() {
    for (std::size_t i = loop_.operands.size(); i < loop_.tape->inputs.size(); ++i) {
      common_.push_back(ir_.broadcast(scalar(argument(offsetof(TermArguments, common)), i - loop_.operands.size())));
    }
    run_ = argument(offsetof(TermArguments, runs));
    for (std::size_t i = 0; i < totals_; ++i) sums_[i] = ir_.constant(0);
    if (loop_.has_one_run) {
      emit_run();
    } else {
      const Carried runs = ir_.begin_loop(with_sums({&run_}));
      emit_run();
      run_ = ir_.offset(run_, 1 + loop_.elements);
      ir_.end_loop(runs, LLVMBuildICmp(builder_, LLVMIntNE, run_, argument(offsetof(TermArguments, runs_end)), ""));
    }
    for (std::size_t i = 0; i < totals_; ++i) {
      LLVMBuildStore(builder_, sum_of_lanes(sums_[i]), ir_.offset(argument(offsetof(TermArguments, totals)), i));
    }
    LLVMBuildRetVoid(builder_);
  }

 private:
  Value argument(std::size_t bytes) const { return ir_.field(ir_.parameter(0), bytes, ir_.pointer_type()); }
  Value scalar(Value array, std::size_t i) const { return ir_.field(array, i * sizeof(double), ir_.scalar_type()); }
  Value add(Value a, Value b) const { return LLVMBuildFAdd(builder_, a, b, ""); }

  // The variables of a loop: these, and the sums that have been started.
  std::vector<Value*> with_sums(std::vector<Value*> variables) {
    for (Value& sum : sums_) {
      if (sum != nullptr) variables.push_back(&sum);
    }
    return variables;
  }

  Value start_of(TermLoop::Access access) const {
    return ir_.field(run_, (1 + access.element) * sizeof(std::ptrdiff_t), ir_.integer_type());
  }

  // The address of the run's first place in array i of the operands or of the pushes.
  Value first_place(std::size_t arrays, std::size_t i, TermLoop::Access access) const {
    return ir_.offset(ir_.field(argument(arrays), i * sizeof(double*), ir_.pointer_type()), start_of(access));
  }

  void emit_run() {
    operands_.clear();
    for (std::size_t i = 0; i < loop_.operands.size(); ++i) operands_.push_back(begin_operand(i));
    pushes_.clear();
    for (std::size_t i = 0; i < loop_.pushes.size(); ++i) {
      pushes_.push_back(first_place(offsetof(TermArguments, pushes), i, loop_.pushes[i]));
      if (loop_.pushes[i].kind == Kind::fixed) sums_[totals_ + i] = ir_.constant(0);
    }

    Value length = ir_.field(run_, 0, ir_.integer_type());
    if (loop_.has_one_run) {
      emit_masked_terms(length);
    } else {
      emit_terms(length);
    }

    for (std::size_t i = 0; i < loop_.pushes.size(); ++i) {
      if (loop_.pushes[i].kind != Kind::fixed) continue;
      Value factor = scalar(argument(offsetof(TermArguments, factors)), i);
      Value push = LLVMBuildFMul(builder_, factor, sum_of_lanes(sums_[totals_ + i]), "");
      LLVMBuildStore(builder_, add(scalar(pushes_[i], 0), push), pushes_[i]);
    }
  }

  // The first address of a moving operand, and the value of any other.
  Value begin_operand(std::size_t i) const {
    const TermLoop::Access access = loop_.operands[i];
    if (access.kind == Kind::index) {
      return ir_.broadcast(LLVMBuildSIToFP(builder_, start_of(access), ir_.scalar_type(), ""));
    }
    Value first = first_place(offsetof(TermArguments, operands), i, access);
    return access.kind == Kind::moving ? first : ir_.broadcast(scalar(first, 0));
  }

  void emit_masked_terms(Value length) {
    Value done = ir_.integer(0);
    const Carried loop = ir_.begin_loop(with_sums({&done}));
    finish_vector(done, {}, first_lanes(LLVMBuildSub(builder_, length, done, "")));
    done = LLVMBuildAdd(builder_, done, ir_.integer(width_), "");
    ir_.end_loop(loop, LLVMBuildICmp(builder_, LLVMIntSLT, done, length, ""));
  }

  void emit_terms(Value length) {
    Value done = ir_.integer(0);
    Values begun = begin_vector(done);
    std::vector<Value*> variables = with_sums({&done});
    for (Value& value : begun) variables.push_back(&value);

    // Unlike the loops of the builder, this one has its test at the top.
    const Carried loop = ir_.begin_loop(variables);
    LLVMBasicBlockRef inside = ir_.new_block();
    LLVMBasicBlockRef after = ir_.new_block();
    Value next = LLVMBuildAdd(builder_, done, ir_.integer(width_), "");
    LLVMBuildCondBr(builder_, LLVMBuildICmp(builder_, LLVMIntSLT, next, length, ""), inside, after);
    LLVMPositionBuilderAtEnd(builder_, inside);
    const Values next_begun = begin_vector(next);
    finish_vector(done, begun, nullptr);
    std::copy(next_begun.begin(), next_begun.end(), begun.begin());
    done = next;
    LLVMBasicBlockRef last = LLVMGetInsertBlock(builder_);
    for (std::size_t i = 0; i < variables.size(); ++i) {
      LLVMAddIncoming(loop.phis[i], variables[i], &last, 1);
      *variables[i] = loop.phis[i];
    }
    LLVMBuildBr(builder_, loop.head);

    LLVMPositionBuilderAtEnd(builder_, after);
    finish_vector(done, begun, first_lanes(LLVMBuildSub(builder_, length, done, "")));
  }

  // The outputs of the early tape, for the vector that comes after `done` terms of the run.
  Values begin_vector(Value done) const {
    if (tapes_.early.outputs.empty()) return {};
    return Arithmetic(ir_).run(tapes_.early, {inputs_at(done, nullptr)}, nullptr).front();
  }

  // Runs the late tape, and adds its outputs to their sums and places. The mask is null if the vector is full.
  void finish_vector(Value done, const Values& begun, Value mask) {
    Values inputs = inputs_at(done, mask);
    inputs.insert(inputs.end(), begun.begin(), begun.end());
    const Values outputs = Arithmetic(ir_).run(tapes_.late, {inputs}, nullptr).front();
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      Value value = mask == nullptr ? outputs[i] : LLVMBuildSelect(builder_, mask, outputs[i], ir_.constant(0), "");
      if (sums_[i] != nullptr) {
        sums_[i] = add(sums_[i], value);
      } else {
        Value place = ir_.offset(pushes_[i - totals_], done);
        unaligned(ir_.store(add(unaligned(ir_.load(place, 0, 0)), value), place, 0, 0));
      }
    }
  }

  // What lies beyond the run might send an elementary function on its slow path. So if the tape has such a function,
  // the lanes outside the mask repeat the first lane.
  Values inputs_at(Value done, Value mask) const {
    Values inputs = operands_;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      if (loop_.operands[i].kind != Kind::moving) continue;
      Value place = ir_.offset(operands_[i], done);
      inputs[i] = unaligned(ir_.load(place, 0, 0));
      if (mask == nullptr || !has_functions_) continue;
      inputs[i] = LLVMBuildSelect(builder_, mask, inputs[i], ir_.broadcast(scalar(place, 0)), "");
    }
    inputs.insert(inputs.end(), common_.begin(), common_.end());
    return inputs;
  }

  // The mask of the first `count` lanes.
  Value first_lanes(Value count) const {
    Values lanes;
    for (std::size_t lane = 0; lane < width_; ++lane) {
      lanes.push_back(LLVMConstReal(ir_.scalar_type(), static_cast<double>(lane)));
    }
    return LLVMBuildFCmp(builder_, LLVMRealOLT, LLVMConstVector(lanes.data(), static_cast<unsigned>(width_)),
                         ir_.broadcast(LLVMBuildSIToFP(builder_, count, ir_.scalar_type(), "")), "");
  }

  static Value unaligned(Value load_or_store) {
    LLVMSetAlignment(load_or_store, sizeof(double));
    return load_or_store;
  }

  // Adds the upper half of the lanes to the lower half, until one lane is left.
  Value sum_of_lanes(Value vector) const {
    const auto part = [&](std::size_t first, std::size_t count) {
      Values lanes;
      for (std::size_t i = 0; i < count; ++i) {
        lanes.push_back(LLVMConstInt(LLVMInt32TypeInContext(ir_.context()), first + i, 0));
      }
      Value chosen = LLVMConstVector(lanes.data(), static_cast<unsigned>(count));
      return LLVMBuildShuffleVector(builder_, vector, vector, chosen, "");
    };
    for (std::size_t half = width_ / 2; half > 1; half /= 2) vector = add(part(0, half), part(half, half));
    const auto lane = [&](std::size_t i) { return LLVMBuildExtractElement(builder_, vector, ir_.integer(i), ""); };
    return add(lane(0), lane(1));
  }

  const Builder& ir_;
  LLVMBuilderRef builder_;
  const TermLoop& loop_;
  LookAhead tapes_;
  bool has_functions_;
  std::size_t width_;
  std::size_t totals_;  // their number
  Values sums_;         // for each output, what each lane has added up so far; null for a moving push
  Values common_;

  Value run_ = nullptr;  // the address of its row in the table of runs
  Values operands_;      // as begin_operand gives them
  Values pushes_;        // the first address of each
};

}  // namespace

void emit_term_loop(LLVMModuleRef module, const std::string& name, const TermLoop& loop, Isa isa) {
  Cost cost;
  cost.add(*loop.tape);
  const Builder ir(module, name, 1, {isa, width_of(isa), 1});
  TermEmitter(ir, loop, cost.functions > 0).emit();
}

}  // namespace contact
