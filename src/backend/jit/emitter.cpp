// The kernel is a loop over steps. Within a step the slots stay in registers; at its end one test finds the lanes that
// are still finite, and only those are stored. Where the vectors form several groups, these take turns at each stage,
// and the slots of the others wait on the stack.
#include "backend/jit/emitter.hpp"

#include <algorithm>
#include <cstddef>
#include <set>
#include <utility>

#include "backend/jit/arithmetic.hpp"
#include "backend/repeats.hpp"

namespace contact {
namespace {

using TablePointers = std::array<Value, kTables>;

// A loop that runs at least once, with the variables that it changes.
struct Carried {
  LLVMBasicBlockRef head;
  std::vector<Value*> variables;
  Values phis;
};

Carried begin_loop(const Builder& ir, std::vector<Value*> variables) {
  LLVMBasicBlockRef before = LLVMGetInsertBlock(ir.get());
  Carried loop{ir.new_block(), std::move(variables), {}};
  LLVMBuildBr(ir.get(), loop.head);
  LLVMPositionBuilderAtEnd(ir.get(), loop.head);
  for (Value* variable : loop.variables) {
    loop.phis.push_back(LLVMBuildPhi(ir.get(), LLVMTypeOf(*variable), ""));
    LLVMAddIncoming(loop.phis.back(), variable, &before, 1);
    *variable = loop.phis.back();
  }
  return loop;
}

void end_loop(const Builder& ir, const Carried& loop, Value again) {
  LLVMBasicBlockRef last = LLVMGetInsertBlock(ir.get());
  for (std::size_t i = 0; i < loop.phis.size(); ++i) LLVMAddIncoming(loop.phis[i], loop.variables[i], &last, 1);
  LLVMBasicBlockRef after = ir.new_block();
  LLVMBuildCondBr(ir.get(), again, loop.head, after);
  LLVMPositionBuilderAtEnd(ir.get(), after);
}

// Runs the tape on the first vectors of the rows: its inputs, and then its outputs.
void emit_on_rows(const Builder& ir, const Tape& tape, Value rows, std::size_t vectors) {
  std::vector<Values> inputs(vectors);
  for (std::size_t v = 0; v < vectors; ++v) {
    for (std::size_t i = 0; i < tape.inputs.size(); ++i) inputs[v].push_back(ir.load(rows, i, v));
  }
  const std::vector<Values> outputs = Arithmetic(ir).run(tape, inputs, ir.parameter(1));
  for (std::size_t v = 0; v < vectors; ++v) {
    for (std::size_t i = 0; i < tape.outputs.size(); ++i) ir.store(outputs[v][i], rows, tape.inputs.size() + i, v);
  }
}

class Emitter {
 public:
  Emitter(const Builder& ir, const StagedProgram& program)
      : ir_(ir),
        builder_(ir.get()),
        math_(ir),
        program_(program),
        shape_(ir.shape()),
        together_(shape_.vectors / shape_.groups),
        slots_(together_, Values(program.slots())),
        is_parked_(program.slots()) {}

  void emit() {
    const auto pointer = [this](std::size_t bytes) { return ir_.field(ir_.parameter(0), bytes, ir_.pointer_type()); };
    state_ = pointer(offsetof(Block, state));
    completed_ = pointer(offsetof(Block, completed));
    sites_ = pointer(offsetof(Block, sites));
    TablePointers tables{pointer(offsetof(Block, shared)), pointer(offsetof(Block, member)),
                         pointer(offsetof(Block, timed))};
    Value steps = ir_.field(ir_.parameter(0), offsetof(Block, steps), ir_.integer_type());
    for (std::size_t v = 0; v < shape_.vectors; ++v) ir_.store(ir_.constant(0), completed_, 0, v);
    if (shape_.groups > 1) parked_ = ir_.rows_on_stack(program_.slots());

    LLVMBasicBlockRef done = ir_.new_block();
    Value step = ir_.integer(0);
    Value count = LLVMConstReal(ir_.scalar_type(), 0);
    const Carried carried = begin_loop(ir_, {&step, &count, &tables[kTimed]});
    begin_group();
    for (const Loop& loop : find_loops(program_)) emit_loop(loop, tables);
    Value next_count = LLVMBuildFAdd(builder_, count, LLVMConstReal(ir_.scalar_type(), 1), "");
    commit_step(ir_.broadcast(count), ir_.broadcast(next_count), done);
    count = next_count;
    step = LLVMBuildAdd(builder_, step, ir_.integer(1), "");
    tables[kTimed] = ir_.offset(tables[kTimed], program_.entries[kTimed]);
    end_loop(ir_, carried, LLVMBuildICmp(builder_, LLVMIntSLT, step, steps, ""));
    LLVMBuildBr(builder_, done);

    LLVMPositionBuilderAtEnd(builder_, done);
    LLVMBuildRetVoid(builder_);
  }

 private:
  // Up to end_group(), the code is for one group of vectors after another.
  void begin_group() {
    if (shape_.groups == 1) return;
    first_lane_ = ir_.integer(0);
    groups_ = begin_loop(ir_, {&first_lane_});
  }

  void end_group() {
    if (shape_.groups == 1) return;
    for (const std::size_t index : std::exchange(written_, {})) {
      for (std::size_t v = 0; v < together_; ++v) ir_.store(slot(index, v), of_group(parked_), index, v);
      is_parked_[index] = true;
    }
    slots_.assign(together_, Values(program_.slots()));
    first_lane_ = LLVMBuildAdd(builder_, first_lane_, ir_.integer(together_ * shape_.width), "");
    end_loop(ir_, groups_, LLVMBuildICmp(builder_, LLVMIntULT, first_lane_, ir_.integer(shape_.lanes()), ""));
  }

  Value of_group(Value rows) const { return shape_.groups == 1 ? rows : ir_.offset(rows, first_lane_); }

  // A slot is loaded when it is first needed, so that it takes no register before.
  Value& slot(std::size_t index, std::size_t v) {
    Value& value = slots_[v][index];
    if (value != nullptr) return value;
    const bool is_stored = is_parked_[index] || index < program_.kept;
    value = is_stored ? ir_.load(of_group(is_parked_[index] ? parked_ : state_), index, v)
                      : ir_.constant(program_.scratch[index - program_.kept]);
    return value;
  }

  void emit_loop(const Loop& loop, TablePointers tables) {
    const std::size_t end = loop.first + loop.period;
    if (loop.repeats == 1) return emit_call(program_.calls[loop.first], tables);

    std::set<std::size_t> written;
    for (std::size_t i = loop.first; i < end; ++i) {
      const std::vector<std::size_t>& slots = program_.routines[program_.calls[i].routine].written;
      written.insert(slots.begin(), slots.end());
    }
    Value repeat = ir_.integer(0);
    std::vector<Value*> variables{&repeat};
    for (Value& table : tables) variables.push_back(&table);
    for (std::size_t v = 0; shape_.groups == 1 && v < together_; ++v) {
      for (const std::size_t index : written) variables.push_back(&slot(index, v));
    }
    written_.insert(written.begin(), written.end());
    end_group();

    const Carried carried = begin_loop(ir_, variables);
    begin_group();
    for (std::size_t i = loop.first; i < end; ++i) emit_call(program_.calls[i], tables);
    end_group();
    for (std::size_t table = 0; table < kTables; ++table) {
      const std::size_t entries =
          program_.calls[end].first_entry[table] - program_.calls[loop.first].first_entry[table];
      tables[table] = ir_.offset(tables[table], entries * (table == kMember ? shape_.lanes() : 1));
    }
    repeat = LLVMBuildAdd(builder_, repeat, ir_.integer(1), "");
    end_loop(ir_, carried, LLVMBuildICmp(builder_, LLVMIntULT, repeat, ir_.integer(loop.repeats), ""));
    begin_group();
  }

  void emit_call(const StagedCall& call, const TablePointers& tables) {
    const StagedRoutine& routine = program_.routines[call.routine];
    written_.insert(routine.written.begin(), routine.written.end());
    std::vector<Values> inputs(together_);
    for (const Source source : routine.sources) {
      const bool same_for_all = source.store == kShared || source.store == kTimed;
      for (std::size_t v = 0; v < inputs.size(); ++v) {
        inputs[v].push_back(same_for_all && v > 0 ? inputs[0].back() : input(source, call, tables, v));
      }
    }
    const std::vector<Values> outputs = math_.run(routine.body, inputs, sites_);
    for (std::size_t v = 0; v < outputs.size(); ++v) {
      for (std::size_t i = 0; i < routine.written.size(); ++i) slots_[v][routine.written[i]] = outputs[v][i];
    }
  }

  Value input(Source source, const StagedCall& call, const TablePointers& tables, std::size_t v) {
    if (source.store == kSlots) return slot(source.index, v);
    const std::size_t entry = call.first_entry[source.store] + source.index;
    if (source.store == kMember) return ir_.load(of_group(tables[kMember]), entry, v);
    return ir_.broadcast(LLVMBuildLoad2(builder_, ir_.scalar_type(), ir_.offset(tables[source.store], entry), ""));
  }

  // 0·a is NaN just where a is not finite. One long chain of these would hold up the next step.
  Value completed_or_nan(std::size_t v) {
    constexpr std::size_t kChain = 10;
    const std::vector<std::size_t>& changed = program_.changed;
    Value total = ir_.load(of_group(completed_), 0, v);
    for (std::size_t first = 0; first < changed.size(); first += kChain) {
      Value probe = first == 0 ? total : ir_.constant(0);
      for (std::size_t i = first; i < std::min(first + kChain, changed.size()); ++i) {
        probe = math_.multiply_add(slot(changed[i], v), ir_.constant(0), probe);
      }
      total = first == 0 ? probe : LLVMBuildFAdd(builder_, total, probe, "");
    }
    return total;
  }

  // A lane is running if it has completed all `count` steps before this one. Leaves for `done` if none is.
  void commit_step(Value count, Value next_count, LLVMBasicBlockRef done) {
    Values good;
    for (std::size_t v = 0; v < together_; ++v) {
      good.push_back(LLVMBuildFCmp(builder_, LLVMRealOEQ, completed_or_nan(v), count, ""));
    }
    if (shape_.groups == 1) leave_unless_any(good, done);

    for (std::size_t v = 0; v < together_; ++v) {
      const auto store_good = [&](Value value, Value array, std::size_t row) {
        ir_.store(shape_.lanes() == 1 ? value : LLVMBuildSelect(builder_, good[v], value, ir_.load(array, row, v), ""),
                  array, row, v);
      };
      for (const std::size_t index : program_.changed) store_good(slot(index, v), of_group(state_), index);
      store_good(next_count, of_group(completed_), 0);
    }
    if (shape_.groups == 1) return;

    written_.clear();
    end_group();
    good.clear();
    for (std::size_t v = 0; v < shape_.vectors; ++v) {
      good.push_back(LLVMBuildFCmp(builder_, LLVMRealOEQ, ir_.load(completed_, 0, v), next_count, ""));
    }
    leave_unless_any(good, done);
  }

  void leave_unless_any(const Values& masks, LLVMBasicBlockRef done) const {
    Value any = masks.front();
    for (std::size_t v = 1; v < masks.size(); ++v) any = LLVMBuildOr(builder_, any, masks[v], "");
    LLVMTypeRef bits = LLVMIntTypeInContext(ir_.context(), static_cast<unsigned>(shape_.width));
    any = LLVMBuildICmp(builder_, LLVMIntNE, LLVMBuildBitCast(builder_, any, bits, ""), LLVMConstNull(bits), "");
    LLVMBasicBlockRef stay = ir_.new_block();
    LLVMBuildCondBr(builder_, any, stay, done);
    LLVMPositionBuilderAtEnd(builder_, stay);
  }

  const Builder& ir_;
  LLVMBuilderRef builder_;
  Arithmetic math_;
  const StagedProgram& program_;
  Shape shape_;
  std::size_t together_;  // the vectors of a group
  Value state_ = nullptr;
  Value completed_ = nullptr;
  Value sites_ = nullptr;
  std::vector<Values> slots_;  // [vector of the group][slot]

  // With several groups:
  Carried groups_{};
  Value first_lane_ = nullptr;
  Value parked_ = nullptr;         // the rows in which slots wait for their group's next turn
  std::vector<bool> is_parked_;    // so far in the step
  std::set<std::size_t> written_;  // in this turn
};

}  // namespace

void emit_kernel(LLVMModuleRef module, const std::string& name, const StagedProgram& program, Shape shape) {
  const Builder ir(module, name, 1, shape);
  Emitter(ir, program).emit();
}

void emit_inner(LLVMModuleRef module, const std::string& name, const Tape& tape, Shape shape) {
  const Builder ir(module, name, 2, shape);
  emit_on_rows(ir, tape, ir.parameter(0), shape.vectors);
  LLVMBuildRetVoid(ir.get());
}

void emit_body(LLVMModuleRef module, const std::string& name, const Tape& tape, Shape shape) {
  constexpr std::size_t kTogether = 2;
  const Builder ir(module, name, 2, shape);
  Value rows = ir.parameter(0);
  Value done = ir.integer(0);
  const Carried loop = begin_loop(ir, {&rows, &done});
  emit_on_rows(ir, tape, rows, kTogether);
  rows = ir.offset(rows, kTogether * shape.width);
  done = LLVMBuildAdd(ir.get(), done, ir.integer(kTogether), "");
  end_loop(ir, loop, LLVMBuildICmp(ir.get(), LLVMIntULT, done, ir.integer(shape.vectors), ""));
  LLVMBuildRetVoid(ir.get());
}

}  // namespace contact
