// The kernel that this file writes has the form
//
//   for each step:
//     run the calls, with a loop wherever they repeat (stage/repeats.hpp)
//     find the lanes that have not failed before and whose slots are all finite; return if there is none
//     store the slots of those lanes in the block's state, and count the step for them
//
// So a lane that fails keeps the state of its last completed step, and the calls themselves need no test of failure.
#include "backend/jit/emitter.hpp"

#include <algorithm>
#include <cstddef>
#include <set>

#include "backend/jit/arithmetic.hpp"
#include "backend/jit/slots.hpp"
#include "backend/stage/sweep.hpp"

namespace contact {
namespace {

using TablePointers = std::array<Value, kTables>;

// Whether the loops run as sweeps (stage/sweep.hpp). With fewer slots than one and a half times the registers, LLVM's
// own spills cost less than a sweep.
bool is_swept(const StagedProgram& program, const Shape& shape) {
  return program.procedures.empty() && 2 * program.changed.size() > 3 * registers_of(shape.isa);
}

class Emitter {
 public:
  Emitter(const Builder& ir, const StagedProgram& program)
      : ir_(ir),
        builder_(ir.get()),
        math_(ir),
        program_(program),
        shape_(ir.shape()),
        state_(pointer(offsetof(Block, state))),
        completed_(pointer(offsetof(Block, completed))),
        sites_(pointer(offsetof(Block, sites))),
        slots_(ir, program, state_, shape_.groups > 1 || is_swept(program, shape_)) {}

  void emit() {
    TablePointers tables{pointer(offsetof(Block, shared)), pointer(offsetof(Block, member)),
                         pointer(offsetof(Block, timed))};
    Value steps = ir_.field(ir_.parameter(0), offsetof(Block, steps), ir_.integer_type());
    for (std::size_t v = 0; v < shape_.vectors; ++v) ir_.store(ir_.constant(0), completed_, 0, v);

    LLVMBasicBlockRef done = ir_.new_block();
    Value step = ir_.integer(0);
    Value count = LLVMConstReal(ir_.scalar_type(), 0);
    const Carried carried = ir_.begin_loop({&step, &count, &tables[kTimed]});
    slots_.begin_turn();
    for (const Loop& loop : find_loops(program_)) emit_loop(loop, tables);
    Value next_count = LLVMBuildFAdd(builder_, count, LLVMConstReal(ir_.scalar_type(), 1), "");
    commit_step(ir_.broadcast(count), ir_.broadcast(next_count), done);
    count = next_count;
    step = LLVMBuildAdd(builder_, step, ir_.integer(1), "");
    tables[kTimed] = ir_.offset(tables[kTimed], program_.entries[kTimed]);
    ir_.end_loop(carried, LLVMBuildICmp(builder_, LLVMIntSLT, step, steps, ""));
    LLVMBuildBr(builder_, done);

    LLVMPositionBuilderAtEnd(builder_, done);
    LLVMBuildRetVoid(builder_);
  }

 private:
  Value pointer(std::size_t bytes) const { return ir_.field(ir_.parameter(0), bytes, ir_.pointer_type()); }

  // Each repeat has table entries of its own, so the loop moves the pointers to the tables on after every repeat.
  // `tables` is a copy, and the calls after the loop count from the start of the tables again.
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
    for (Value* slot : slots_.hand_to_loop(written)) variables.push_back(slot);
    slots_.end_turn();

    const Carried carried = ir_.begin_loop(variables);
    slots_.begin_turn();
    if (is_swept(program_, shape_)) {
      emit_sweep(sweep_of(program_, loop), tables);
    } else {
      for (std::size_t i = loop.first; i < end; ++i) emit_call(program_.calls[i], tables);
    }
    slots_.end_turn();
    for (std::size_t table = 0; table < kTables; ++table) {
      const std::size_t entries =
          program_.calls[end].first_entry[table] - program_.calls[loop.first].first_entry[table];
      tables[table] = ir_.offset(tables[table], entries * (table == kMember ? shape_.lanes() : 1));
    }
    repeat = LLVMBuildAdd(builder_, repeat, ir_.integer(1), "");
    ir_.end_loop(carried, LLVMBuildICmp(builder_, LLVMIntULT, repeat, ir_.integer(loop.repeats), ""));
    slots_.begin_turn();
  }

  void emit_call(const StagedCall& call, const TablePointers& tables) {
    const StagedRoutine& routine = program_.routines[call.routine];
    std::vector<Values> inputs(slots_.together());
    for (const auto [store, index] : routine.sources) {
      for (std::size_t v = 0; v < inputs.size(); ++v) {
        if (store == kSlots) {
          inputs[v].push_back(slots_.at(index, v));
        } else {
          // A shared or timed entry is the same for all vectors, so it is loaded only for the first.
          const bool is_loaded = store != kMember && v > 0;
          inputs[v].push_back(is_loaded ? inputs[0].back() : entry(tables, store, call.first_entry[store] + index, v));
        }
      }
    }
    const std::vector<Values> outputs = math_.run(routine.body, inputs, sites_);
    for (std::size_t v = 0; v < outputs.size(); ++v) {
      for (std::size_t i = 0; i < routine.written.size(); ++i) slots_.set(routine.written[i], v, outputs[v][i]);
    }
  }

  void emit_sweep(const Sweep& sweep, const TablePointers& tables) {
    const auto read = [&](std::size_t input, std::size_t v) {
      const auto [store, index] = sweep.sources[input];
      return store == kSlots ? slots_.read_in_order(index, v) : entry(tables, store, index, v);
    };
    const auto write = [&](std::size_t output, std::size_t v, Value value) {
      slots_.write_in_order(sweep.written[output], v, value);
    };
    math_.run(sweep.body, slots_.together(), sites_, read, write);
  }

  // Loads an entry of a table for vector v. A member entry has a value for each lane, and the others have one for all.
  Value entry(const TablePointers& tables, Store store, std::size_t index, std::size_t v) const {
    if (store == kMember) return ir_.load(slots_.of_group(tables[kMember]), index, v);
    return ir_.broadcast(LLVMBuildLoad2(builder_, ir_.scalar_type(), ir_.offset(tables[store], index), ""));
  }

  // The number of steps that each lane of vector v has completed, or NaN where a slot is not finite. It adds 0·a for
  // each slot a, which is NaN just where a is not finite. The sum is cut into short chains, since a single long chain
  // of dependent operations would hold up the next step.
  Value completed_or_nan(std::size_t v) {
    constexpr std::size_t kChain = 10;
    const std::vector<std::size_t>& changed = program_.changed;
    Value total = ir_.load(slots_.of_group(completed_), 0, v);
    for (std::size_t first = 0; first < changed.size(); first += kChain) {
      Value probe = first == 0 ? total : ir_.constant(0);
      for (std::size_t i = first; i < std::min(first + kChain, changed.size()); ++i) {
        probe = math_.multiply_add(slots_.at(changed[i], v), ir_.constant(0), probe);
      }
      total = first == 0 ? probe : LLVMBuildFAdd(builder_, total, probe, "");
    }
    return total;
  }

  // Stores the step for the lanes that are still running: those that have completed all `count` steps before this one,
  // and are finite now. Jumps to `done` if there is no such lane. With several groups, that is known only after all
  // their turns.
  void commit_step(Value count, Value next_count, LLVMBasicBlockRef done) {
    Values good;
    for (std::size_t v = 0; v < slots_.together(); ++v) {
      good.push_back(LLVMBuildFCmp(builder_, LLVMRealOEQ, completed_or_nan(v), count, ""));
    }
    if (shape_.groups == 1) leave_unless_any(good, done);

    for (std::size_t v = 0; v < slots_.together(); ++v) {
      const auto store_good = [&](Value value, Value array, std::size_t row) {
        ir_.store(shape_.lanes() == 1 ? value : LLVMBuildSelect(builder_, good[v], value, ir_.load(array, row, v), ""),
                  array, row, v);
      };
      for (const std::size_t index : program_.changed) store_good(slots_.at(index, v), slots_.of_group(state_), index);
      store_good(next_count, slots_.of_group(completed_), 0);
    }
    if (shape_.groups == 1) return;

    slots_.discard();
    slots_.end_turn();
    good.clear();
    for (std::size_t v = 0; v < shape_.vectors; ++v) {
      good.push_back(LLVMBuildFCmp(builder_, LLVMRealOEQ, ir_.load(completed_, 0, v), next_count, ""));
    }
    leave_unless_any(good, done);
  }

  // Jumps to `done` if no lane of any mask is set.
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
  Value state_;
  Value completed_;
  Value sites_;
  Slots slots_;
};

}  // namespace

void emit_kernel(LLVMModuleRef module, const std::string& name, const StagedProgram& program, Shape shape) {
  const Builder ir(module, name, 1, shape);
  Emitter(ir, program).emit();
}

void emit_inner(LLVMModuleRef module, const std::string& name, const Tape& tape, Shape shape) {
  const Builder ir(module, name, 2, shape);
  Value rows = ir.parameter(0);
  std::vector<Values> inputs(shape.vectors);
  for (std::size_t v = 0; v < shape.vectors; ++v) {
    for (std::size_t i = 0; i < tape.inputs.size(); ++i) inputs[v].push_back(ir.load(rows, i, v));
  }
  const std::vector<Values> outputs = Arithmetic(ir).run(tape, inputs, ir.parameter(1));
  for (std::size_t v = 0; v < shape.vectors; ++v) {
    for (std::size_t i = 0; i < tape.outputs.size(); ++i) ir.store(outputs[v][i], rows, tape.inputs.size() + i, v);
  }
  LLVMBuildRetVoid(ir.get());
}

void emit_rows(LLVMModuleRef module, const std::string& name, const Tape& tape, Shape shape) {
  const Builder ir(module, name, 3, shape);
  Values rows;
  for (std::size_t i = 0; i < tape.inputs.size(); ++i) {
    rows.push_back(ir.field(ir.parameter(0), i * sizeof(double), ir.pointer_type()));
  }
  Value lane = ir.integer(0);
  const Carried loop = ir.begin_loop({&lane});
  const auto read = [&](std::size_t input, std::size_t v) { return ir.load(ir.offset(rows[input], lane), 0, v); };
  const auto write = [&](std::size_t /*output*/, std::size_t v, Value value) {
    ir.store(value, ir.offset(ir.parameter(1), lane), 0, v);
  };
  Arithmetic(ir).run(tape, 1, nullptr, read, write);
  lane = LLVMBuildAdd(ir.get(), lane, ir.integer(shape.width), "");
  ir.end_loop(loop, LLVMBuildICmp(ir.get(), LLVMIntULT, ir.offset(ir.parameter(1), lane), ir.parameter(2), ""));
  LLVMBuildRetVoid(ir.get());
}

}  // namespace contact
