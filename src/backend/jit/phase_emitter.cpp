// A small routine of one trajectory is bound by latency. It is unrolled, and its values pass from phase to phase in
// registers. In any other routine they pass through memory, and each phase is a loop over the parts or the crossings.
// That keeps the code short, and quick to compile.
#include "backend/jit/phase_emitter.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "backend/stage/rolling.hpp"

namespace contact {
namespace {

// A state of this many slots is too large for the registers in any case.
constexpr std::size_t kMostUnrolled = 20;
constexpr std::size_t kMostOptimised = 48;
constexpr std::size_t kLongTape = 100;

class PhaseEmitter {
 public:
  PhaseEmitter(const Builder& ir, const PhasedProgram& program, const PhasedRoutine& routine, Pool& pool)
      : ir_(ir),
        builder_(ir.get()),
        program_(program),
        routine_(routine),
        pool_(pool),
        memory_(ir.parameter(0)),
        vectors_(ir.shape().vectors),
        is_unrolled_(!program.has_members && program.kept <= kMostUnrolled) {}

  void emit() {
    if (routine_.repeats) {
      emit_repeated();
    } else {
      // Taking the vectors of a row one after another halves the code, and costs little outside the iteration.
      Value shift = ir_.integer(0);
      repeat(std::exchange(vectors_, 1), shift, ir_.shape().width, [&] {
        memory_ = ir_.offset(ir_.parameter(0), shift);
        emit_once();
      });
    }
    LLVMBuildRetVoid(builder_);
  }

 private:
  void emit_once() {
    // One trajectory needs no mask, since the routine is not called unless that is positive.
    if (routine_.mask && program_.has_members) mask_ = positive_lanes(*routine_.mask);
    for (const auto& phase : routine_.phases) std::visit([this](const auto& kind) { emit_phase(kind); }, phase);
  }

  // If the routine is unrolled, its variables stay in registers from one repeat to the next.
  void emit_repeated() {
    std::vector<Value*> carried;
    for (const auto& phase : routine_.phases) {
      const auto* arithmetic = std::get_if<TapePhase>(&phase);
      if (!is_unrolled_ || arithmetic == nullptr) continue;
      for (const Place place : arithmetic->outputs) {
        for (std::size_t part = 0; part < parts_of(place) && !program_.is_temporary(place.row); ++part) {
          load(place.row + part);
          carried.push_back(&known_.at(place.row + part));
        }
      }
    }
    const Carried loop = ir_.begin_loop(carried);
    emit_once();
    const Values lanes = positive_lanes(*routine_.mask);
    Value any = lanes.front();
    for (std::size_t v = 1; v < lanes.size(); ++v) any = LLVMBuildOr(builder_, any, lanes[v], "");
    LLVMTypeRef bits = LLVMIntTypeInContext(ir_.context(), static_cast<unsigned>(ir_.shape().width));
    any = LLVMBuildBitCast(builder_, any, bits, "");
    ir_.end_loop(loop, LLVMBuildICmp(builder_, LLVMIntNE, any, LLVMConstNull(bits), ""));
  }

  void emit_phase(const TapePhase& phase) {
    if (is_unrolled_) return emit_unrolled(phase);
    const RolledPhase rolled = roll_up(phase, program_);
    for (const std::vector<TapePhase>& copies : rolled.loops) emit_copies(copies);
    if (!rolled.rest.outputs.empty()) emit_copies({rolled.rest});
  }

  // The tape runs for all parts side by side. Its results count only from its end on.
  void emit_unrolled(const TapePhase& phase) {
    std::map<std::size_t, Value> written;
    const auto read = [&](std::size_t input, std::size_t part) { return load(phase.inputs[input].row_of(part)); };
    const auto write = [&](std::size_t output, std::size_t part, Value value) {
      written[phase.outputs[output].row + part] = value;
    };
    Arithmetic(ir_).run(phase.tape, phase.has_stages ? program_.parts : 1, nullptr, read, write);
    for (const auto& [row, value] : written) {
      known_[row] = value;
      if (!program_.is_temporary(row)) ir_.store(value, memory_, row, 0);
    }
  }

  // Emits a loop over phases that differ only in their rows, and within it a loop over the parts.
  void emit_copies(const std::vector<TapePhase>& copies) {
    const TapePhase& phase = copies.front();
    std::vector<std::vector<std::size_t>> operands;
    for (const TapePhase& copy : copies) {
      operands.emplace_back();
      for (const Place place : copy.inputs) operands.back().push_back(place.row * program_.row_length);
      for (const Place place : copy.outputs) operands.back().push_back(place.row * program_.row_length);
    }
    for_each(operands, [&](const Values& addresses) {
      Value shift = ir_.integer(0);
      const auto address_of = [&](std::size_t operand, Place place) {
        return place.has_stages ? ir_.offset(addresses[operand], shift) : addresses[operand];
      };
      repeat(phase.has_stages ? program_.parts : 1, shift, program_.row_length, [&] { emit_tape(phase, address_of); });
    });
  }

  // A row that the tape also reads is written at its end.
  template <class AddressOf>
  void emit_tape(const TapePhase& phase, AddressOf address_of) {
    // Volatile loads and stores stay in their order, which spares LLVM a slow search for a better one.
    const LLVMBool is_long = phase.tape.instructions.size() > kLongTape ? 1 : 0;
    const auto read = [&](std::size_t input, std::size_t v) {
      Value loaded = ir_.load(address_of(input, phase.inputs[input]), 0, v);
      LLVMSetVolatile(loaded, is_long);
      return loaded;
    };
    const auto store = [&](std::size_t output, std::size_t v, Value value) {
      Value address = address_of(phase.inputs.size() + output, phase.outputs[output]);
      if (!program_.is_temporary(phase.outputs[output].row) && !mask_.empty()) {
        value = LLVMBuildSelect(builder_, mask_[v], value, ir_.load(address, 0, v), "");
      }
      LLVMSetVolatile(ir_.store(value, address, 0, v), is_long);
    };
    std::set<std::size_t> read_rows;
    for (const Place place : phase.inputs) read_rows.insert(place.row);
    std::vector<std::tuple<std::size_t, std::size_t, Value>> deferred;
    const auto write = [&](std::size_t output, std::size_t v, Value value) {
      if (read_rows.count(phase.outputs[output].row) == 0) return store(output, v, value);
      deferred.emplace_back(output, v, value);
    };
    Arithmetic(ir_).run(phase.tape, vectors_, nullptr, read, write);
    for (const auto& [output, v, value] : deferred) store(output, v, value);
  }

  void emit_phase(const CrossingPhase& phase) {
    const CrossingEmitter cross(ir_, program_, pool_);
    if (!is_unrolled_) return emit_loops(phase, cross);
    for (const auto& [of, base, result] : phase.crossings) {
      Values parts;
      for (std::size_t part = 0; part < program_.parts; ++part) parts.push_back(load(of.row_of(part)));
      const Values values = cross(phase, parts, load(base.row), of.has_stages);
      for (std::size_t part = 0; part < values.size(); ++part) known_[result.row + part] = values[part];
    }
  }

  // An operand with a single value has a loop of its own.
  void emit_loops(const CrossingPhase& phase, const CrossingEmitter& cross) {
    for (const bool has_stages : {true, false}) {
      std::vector<std::vector<std::size_t>> operands;
      for (const auto& [of, base, result] : phase.crossings) {
        for (std::size_t v = 0; v < vectors_ && of.has_stages == has_stages; ++v) {
          operands.emplace_back();
          for (const Place place : {of, base, result}) {
            operands.back().push_back(place.row * program_.row_length + v * ir_.shape().width);
          }
        }
      }
      for_each(operands, [&](const Values& addresses) {
        Values parts{ir_.load(addresses[0], 0, 0)};
        while (parts.size() < program_.parts)
          parts.push_back(has_stages ? ir_.load(addresses[0], parts.size(), 0) : parts[0]);
        const Values values = cross(phase, parts, ir_.load(addresses[1], 0, 0), has_stages);
        for (std::size_t part = 0; part < values.size(); ++part) ir_.store(values[part], addresses[2], part, 0);
      });
    }
  }

  // Emits a loop that calls the body with the addresses of each list of operands, which are given as offsets in the
  // memory. The loop reads those that change from the pool.
  template <class Body>
  void for_each(const std::vector<std::vector<std::size_t>>& operands, Body body) {
    if (operands.empty()) return;
    const std::vector<std::size_t>& first = operands.front();
    std::vector<std::size_t> changing;
    for (std::size_t k = 0; k < first.size(); ++k) {
      const auto differs = [&](const std::vector<std::size_t>& list) { return list[k] != first[k]; };
      if (std::any_of(operands.begin(), operands.end(), differs)) changing.push_back(k);
    }
    std::vector<std::size_t> offsets;
    for (const std::vector<std::size_t>& list : operands) {
      for (const std::size_t k : changing) offsets.push_back(list[k]);
    }
    Value table = ir_.offset(ir_.parameter(1), pool_.index_of_integers(offsets, ir_.shape().width));
    Value shift = ir_.integer(0);
    repeat(operands.size(), shift, changing.size(), [&] {
      Values addresses;
      for (const std::size_t offset : first) addresses.push_back(ir_.offset(memory_, offset));
      for (std::size_t i = 0; i < changing.size(); ++i) {
        Value offset = ir_.field(ir_.offset(table, shift), i * sizeof(double), ir_.integer_type());
        addresses[changing[i]] = ir_.offset(memory_, offset);
      }
      body(addresses);
    });
  }

  // Emits a loop that runs the body `count` times, and adds `stride` to the shift after each.
  template <class Body>
  void repeat(std::size_t count, Value& shift, std::size_t stride, Body body) {
    if (count == 1) return body();
    const Carried loop = ir_.begin_loop({&shift});
    body();
    shift = LLVMBuildAdd(builder_, shift, ir_.integer(stride), "");
    ir_.end_loop(loop, LLVMBuildICmp(builder_, LLVMIntNE, shift, ir_.integer(count * stride), ""));
  }

  std::size_t parts_of(Place place) const { return place.has_stages ? program_.parts : 1; }

  // A row of an unrolled routine.
  Value load(std::size_t row) {
    Value& value = known_[row];
    if (value == nullptr) value = ir_.load(memory_, row, 0);
    return value;
  }

  Values positive_lanes(std::size_t row) {
    Values lanes;
    for (std::size_t v = 0; v < vectors_; ++v) {
      Value value = is_unrolled_ ? load(row) : ir_.load(memory_, row, v);
      lanes.push_back(LLVMBuildFCmp(builder_, LLVMRealOGT, value, ir_.constant(0), ""));
    }
    return lanes;
  }

  const Builder& ir_;
  LLVMBuilderRef builder_;
  const PhasedProgram& program_;
  const PhasedRoutine& routine_;
  Pool& pool_;
  Value memory_;
  std::size_t vectors_;
  bool is_unrolled_;
  Values mask_;                         // for each vector, the lanes that may change; empty if all may
  std::map<std::size_t, Value> known_;  // the present value of each row that an unrolled routine has read or written
};

}  // namespace

void emit_phases(LLVMModuleRef module, const std::string& name, const PhasedProgram& program,
                 const PhasedRoutine& routine, Isa isa, Pool& pool) {
  const Builder ir(module, name, 2, {isa, width_of(isa), program.row_length / width_of(isa)});
  // Outside the iteration, a large system gains less from LLVM's optimisations than they cost.
  if (program.kept > kMostOptimised && !routine.repeats) {
    ir.add_attribute("noinline");
    ir.add_attribute("optnone");
  }
  PhaseEmitter(ir, program, routine, pool).emit();
}

}  // namespace contact
