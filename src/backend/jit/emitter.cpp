// The kernel is a loop over steps. Within a step the slots stay in registers; at its end one test finds the lanes that
// are still finite, and only those are stored.
#include "backend/jit/emitter.hpp"

#include <cstddef>
#include <set>

#include "backend/jit/arithmetic.hpp"
#include "backend/jit/owned.hpp"
#include "backend/loops.hpp"

namespace contact {
namespace {

using TablePointers = std::array<Value, kTables>;

class Emitter {
 public:
  Emitter(LLVMModuleRef module, const char* name, const StagedProgram& program, Shape shape)
      : program_(program),
        shape_(shape),
        context_(LLVMGetModuleContext(module)),
        owned_builder_(LLVMCreateBuilderInContext(context_)),
        builder_(owned_builder_.get()),
        math_(module, builder_, shape),
        integer_(LLVMInt64TypeInContext(context_)),
        slots_(shape.vectors, Values(program.slots())) {
    LLVMTypeRef bytes = LLVMPointerType(LLVMInt8TypeInContext(context_), 0);
    function_ = LLVMAddFunction(module, name, LLVMFunctionType(LLVMVoidTypeInContext(context_), &bytes, 1, 0));
  }

  Value emit() {
    LLVMPositionBuilderAtEnd(builder_, new_block());
    LLVMTypeRef pointer = LLVMPointerType(math_.scalar_type(), 0);
    state_ = field(offsetof(Block, state), pointer);
    completed_ = field(offsetof(Block, completed), pointer);
    TablePointers tables{field(offsetof(Block, shared), pointer), field(offsetof(Block, member), pointer),
                         field(offsetof(Block, timed), pointer)};
    Value steps = field(offsetof(Block, steps), integer_);
    for (std::size_t v = 0; v < shape_.vectors; ++v) store(math_.constant(0), completed_, 0, v);

    LLVMBasicBlockRef done = new_block();
    Value step = integer(0);
    Value count = LLVMConstReal(math_.scalar_type(), 0);
    const Carried carried = begin_loop({&step, &count, &tables[kTimed]});
    start_step();
    for (const Loop& loop : find_loops(program_)) emit_loop(loop, tables);
    Value next_count = LLVMBuildFAdd(builder_, count, LLVMConstReal(math_.scalar_type(), 1), "");
    commit_step(math_.broadcast(count), math_.broadcast(next_count), done);
    count = next_count;
    step = LLVMBuildAdd(builder_, step, integer(1), "");
    tables[kTimed] = offset(tables[kTimed], program_.entries[kTimed]);
    end_loop(carried, LLVMBuildICmp(builder_, LLVMIntSLT, step, steps, ""));
    LLVMBuildBr(builder_, done);

    LLVMPositionBuilderAtEnd(builder_, done);
    LLVMBuildRetVoid(builder_);
    return function_;
  }

 private:
  // A loop that runs at least once, with the variables that it changes.
  struct Carried {
    LLVMBasicBlockRef head;
    std::vector<Value*> variables;
    Values phis;
  };

  Carried begin_loop(std::vector<Value*> variables) {
    LLVMBasicBlockRef before = LLVMGetInsertBlock(builder_);
    Carried loop{new_block(), std::move(variables), {}};
    LLVMBuildBr(builder_, loop.head);
    LLVMPositionBuilderAtEnd(builder_, loop.head);
    for (Value* variable : loop.variables) {
      loop.phis.push_back(LLVMBuildPhi(builder_, LLVMTypeOf(*variable), ""));
      LLVMAddIncoming(loop.phis.back(), variable, &before, 1);
      *variable = loop.phis.back();
    }
    return loop;
  }

  void end_loop(const Carried& loop, Value again) {
    LLVMBasicBlockRef last = LLVMGetInsertBlock(builder_);
    for (std::size_t i = 0; i < loop.phis.size(); ++i) LLVMAddIncoming(loop.phis[i], loop.variables[i], &last, 1);
    LLVMBasicBlockRef after = new_block();
    LLVMBuildCondBr(builder_, again, loop.head, after);
    LLVMPositionBuilderAtEnd(builder_, after);
  }

  void start_step() {
    for (Values& slots : slots_) {
      for (std::size_t i = 0; i < program_.scratch.size(); ++i)
        slots[program_.kept + i] = math_.constant(program_.scratch[i]);
    }
  }

  // A kept slot is loaded when it is first needed, so that it takes no register before.
  Value& slot(std::size_t index, std::size_t v) {
    Value& value = slots_[v][index];
    if (value == nullptr) value = load(state_, index, v);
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
    Value repeat = integer(0);
    std::vector<Value*> variables{&repeat};
    for (Value& table : tables) variables.push_back(&table);
    for (std::size_t v = 0; v < shape_.vectors; ++v) {
      for (const std::size_t index : written) variables.push_back(&slot(index, v));
    }

    const Carried carried = begin_loop(variables);
    for (std::size_t i = loop.first; i < end; ++i) emit_call(program_.calls[i], tables);
    for (std::size_t table = 0; table < kTables; ++table) {
      const std::size_t entries =
          program_.calls[end].first_entry[table] - program_.calls[loop.first].first_entry[table];
      tables[table] = offset(tables[table], entries * (table == kMember ? shape_.lanes() : 1));
    }
    repeat = LLVMBuildAdd(builder_, repeat, integer(1), "");
    end_loop(carried, LLVMBuildICmp(builder_, LLVMIntULT, repeat, integer(loop.repeats), ""));
  }

  void emit_call(const StagedCall& call, const TablePointers& tables) {
    const StagedRoutine& routine = program_.routines[call.routine];
    std::vector<Values> inputs(shape_.vectors);
    for (const Source source : routine.sources) {
      const bool same_for_all = source.store == kShared || source.store == kTimed;
      for (std::size_t v = 0; v < inputs.size(); ++v) {
        inputs[v].push_back(same_for_all && v > 0 ? inputs[0].back() : input(source, call, tables, v));
      }
    }
    const std::vector<Values> outputs = math_.run(routine.body, inputs);
    for (std::size_t v = 0; v < outputs.size(); ++v) {
      for (std::size_t i = 0; i < routine.written.size(); ++i) slots_[v][routine.written[i]] = outputs[v][i];
    }
  }

  Value input(Source source, const StagedCall& call, const TablePointers& tables, std::size_t v) {
    if (source.store == kSlots) return slot(source.index, v);
    const std::size_t entry = call.first_entry[source.store] + source.index;
    if (source.store == kMember) return load(tables[kMember], entry, v);
    return math_.broadcast(LLVMBuildLoad2(builder_, math_.scalar_type(), offset(tables[source.store], entry), ""));
  }

  // A lane is running if it has completed all `count` steps before this one. Leaves for `done` if none is.
  void commit_step(Value count, Value next_count, LLVMBasicBlockRef done) {
    Values good;
    Value any = nullptr;
    for (std::size_t v = 0; v < shape_.vectors; ++v) {
      // 0·a is NaN just where a is not finite, and NaN equals nothing.
      Value probe = load(completed_, 0, v);
      for (const std::size_t index : program_.changed)
        probe = math_.multiply_add(slot(index, v), math_.constant(0), probe);
      good.push_back(LLVMBuildFCmp(builder_, LLVMRealOEQ, probe, count, ""));
      any = v == 0 ? good.back() : LLVMBuildOr(builder_, any, good.back(), "");
    }
    LLVMTypeRef bits = LLVMIntTypeInContext(context_, static_cast<unsigned>(shape_.width));
    any = LLVMBuildICmp(builder_, LLVMIntNE, LLVMBuildBitCast(builder_, any, bits, ""), LLVMConstNull(bits), "");
    LLVMBasicBlockRef keep = new_block();
    LLVMBuildCondBr(builder_, any, keep, done);
    LLVMPositionBuilderAtEnd(builder_, keep);

    for (std::size_t v = 0; v < shape_.vectors; ++v) {
      const auto store_good = [&](Value value, Value array, std::size_t row) {
        store(shape_.lanes() == 1 ? value : LLVMBuildSelect(builder_, good[v], value, load(array, row, v), ""), array,
              row, v);
      };
      for (const std::size_t index : program_.changed) store_good(slot(index, v), state_, index);
      store_good(next_count, completed_, 0);
    }
  }

  LLVMBasicBlockRef new_block() { return LLVMAppendBasicBlockInContext(context_, function_, ""); }
  Value integer(std::size_t value) const { return LLVMConstInt(integer_, value, 0); }
  Value cast(Value pointer, LLVMTypeRef to) const {
    return LLVMBuildBitCast(builder_, pointer, LLVMPointerType(to, 0), "");
  }

  Value field(std::size_t bytes, LLVMTypeRef type) const {
    Value index = integer(bytes);
    Value address =
        LLVMBuildInBoundsGEP2(builder_, LLVMInt8TypeInContext(context_), LLVMGetParam(function_, 0), &index, 1, "");
    return LLVMBuildLoad2(builder_, type, cast(address, type), "");
  }

  Value offset(Value array, std::size_t doubles) const {
    Value index = integer(doubles);
    return LLVMBuildGEP2(builder_, math_.scalar_type(), array, &index, 1, "");
  }

  // Vector v of a row of an array laid out as [row][lane].
  Value address_of(Value array, std::size_t row, std::size_t v) const {
    return cast(offset(array, row * shape_.lanes() + v * shape_.width), math_.type());
  }

  Value load(Value array, std::size_t row, std::size_t v) const {
    return LLVMBuildLoad2(builder_, math_.type(), address_of(array, row, v), "");
  }

  void store(Value value, Value array, std::size_t row, std::size_t v) const {
    LLVMBuildStore(builder_, value, address_of(array, row, v));
  }

  const StagedProgram& program_;
  Shape shape_;
  LLVMContextRef context_;
  Owned<LLVMBuilderRef, LLVMDisposeBuilder> owned_builder_;
  LLVMBuilderRef builder_;
  Arithmetic math_;
  LLVMTypeRef integer_;
  Value function_ = nullptr;
  Value state_ = nullptr;
  Value completed_ = nullptr;
  std::vector<Values> slots_;  // [vector][slot]
};

}  // namespace

LLVMValueRef emit_kernel(LLVMModuleRef module, const char* name, const StagedProgram& program, Shape shape) {
  return Emitter(module, name, program, shape).emit();
}

}  // namespace contact
