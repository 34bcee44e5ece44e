#include "backend/stage/phases.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace contact {
namespace {

// The phases come in rounds of three turns: arithmetic on single values, arithmetic at the stages, and crossings.
enum Turn : std::size_t { kSingles, kStages, kCrossings, kTurns };

std::size_t first_turn(Turn kind, std::size_t earliest) {
  return earliest + (kind + kTurns - earliest % kTurns) % kTurns;
}

std::size_t first_turn_for(bool has_stages, std::size_t earliest) {
  return first_turn(has_stages ? kStages : kSingles, earliest);
}

// A routine as one tape. Its outputs are the values of the targets, and then the two operands of each crossing.
struct Lowered {
  Lowered(const CollocationProgram& program, const StageRoutine& routine, Aim aim) {
    ExprMap<bool> given;
    for (const Expr e : routine.given) given.emplace(e);
    const auto is_given = [&given](Expr e) { return given.count(e) != 0; };
    Vector roots = routine.values;
    for (std::size_t searched = 0; searched < roots.size();) {
      const Vector fresh = slice(roots, searched, roots.size() - searched);
      searched = roots.size();
      for (const Expr e : nodes_below(fresh, is_given)) {
        const auto* found = program.crossings.find(e);
        if (found == program.crossings.end() || !operands.emplace(e, roots.size()).second) continue;
        roots.insert(roots.end(), {found->second.of, found->second.base});
      }
    }
    tape = lower(roots, is_given, aim);
  }

  Tape tape;
  ExprMap<std::size_t> operands;  // for each crossing, the output that is its first operand
};

// Gives rows to everything that outlasts a routine.
class Memory {
 public:
  Memory(const CollocationProgram& source, PhasedProgram& program) : source_(source), program_(program) {
    for (const Expr variable : source.staged) program.places.emplace(variable, reserve(true));
    for (const auto& [symbol, values] : source.tables) {
      const Place place = reserve(true);
      program.places.emplace(symbol, place);
      for (std::size_t i = 0; i < program.parts * program.row_length; ++i) {
        program.initial[place.row * program.row_length + i] =
            values[program.stage_at(i / program.row_length, i % program.row_length)];
      }
    }
  }

  void add(const Vector& targets) {
    for (const Expr target : targets) {
      if (program_.places.count(target) != 0 || source_.crossings.count(target) != 0) continue;
      const Vector symbols = symbols_in({target}, role::any);
      const bool has_stages = std::any_of(symbols.begin(), symbols.end(), [this](Expr e) { return is_staged(e); });
      program_.places.emplace(target, reserve(has_stages));
    }
  }

  void add_constants(const Tape& tape) {
    for (const Instruction& instruction : tape.instructions) {
      if (instruction.code != Code::constant || constants_.count(instruction.value) != 0) continue;
      constants_.emplace(instruction.value, reserve(false));
      std::fill_n(program_.initial.rbegin(), program_.row_length, instruction.value);
    }
  }

  Place of_constant(double value) const { return constants_.at(value); }

 private:
  // Orders NaN after all numbers.
  struct Before {
    bool operator()(double a, double b) const { return a < b || (std::isnan(b) && !std::isnan(a)); }
  };

  bool is_staged(Expr symbol) const {
    return program_.places.count(symbol) != 0 && program_.places.at(symbol).has_stages;
  }

  Place reserve(bool has_stages) {
    const Place place{program_.initial.size() / program_.row_length, has_stages};
    program_.initial.resize(program_.initial.size() + (has_stages ? program_.parts : 1) * program_.row_length);
    return place;
  }

  const CollocationProgram& source_;
  PhasedProgram& program_;
  std::map<double, Place, Before> constants_;
};

// Cuts the tape of one routine into phases. Each instruction runs in the first turn in which its operands are known.
class Cutter {
 public:
  Cutter(const CollocationProgram& source, const Lowered& lowered, const Memory& memory, PhasedProgram& program)
      : source_(source),
        lowered_(lowered),
        tape_(lowered.tape),
        memory_(memory),
        program_(program),
        values_(tape_.instructions.size()),
        next_row_(program.initial.size() / program.row_length) {}

  PhasedRoutine cut(const StageRoutine& routine) {
    for (const std::uint32_t output : tape_.outputs) schedule(output);
    // A variable may be written only after the last turn that reads it. A copy counts as a reading too.
    std::vector<std::size_t> turns(routine.targets.size());
    for (bool has_changed = true; has_changed;) {
      has_changed = false;
      for (std::size_t k = 0; k < turns.size(); ++k) {
        const Place target = program_.places.at(routine.targets[k]);
        const Value& value = values_[tape_.outputs[k]];
        const std::size_t turn = first_turn_for(target.has_stages, std::max(value.turn, last_read_[target.row]));
        has_changed = has_changed || turn != turns[k];
        turns[k] = turn;
        note_reading(value, turn);
      }
    }
    for (std::size_t k = 0; k < turns.size(); ++k) {
      write(turns[k], operand_in(turns[k], tape_.outputs[k]), program_.places.at(routine.targets[k]));
    }
    program_.rows = std::max(program_.rows, next_row_);

    PhasedRoutine phased;
    for (auto& [turn, work] : turns_) {
      if (!work.arithmetic.outputs.empty()) phased.phases.emplace_back(std::move(work.arithmetic));
      for (CrossingPhase& phase : work.crossings) phased.phases.emplace_back(std::move(phase));
    }
    if (routine.mask) phased.mask = program_.places.at(*routine.mask).row;
    phased.repeats = routine.repeats;
    return phased;
  }

 private:
  struct Value {
    bool is_scheduled = false;
    bool has_stages = false;
    std::size_t turn = 0;
    std::optional<std::uint32_t> instruction;  // in the tape of that turn, unless the value only comes from memory
    std::optional<Place> place;
  };

  struct Work {
    TapePhase arithmetic;
    std::map<std::size_t, std::uint32_t> loaded;  // the input instruction for each row
    std::vector<CrossingPhase> crossings;
  };

  // The operands of a crossing come before the instructions that use its result, so going through the tape in order
  // keeps the recursion shallow.
  void schedule(std::uint32_t last) {
    for (; scheduled_ <= last; ++scheduled_) {
      if (arity(tape_.instructions[scheduled_].code) > 0) value_of(scheduled_);
    }
    value_of(last);
  }

  Value& value_of(std::uint32_t i) {
    Value& value = values_[i];
    if (std::exchange(value.is_scheduled, true)) return value;
    const Instruction& instruction = tape_.instructions[i];
    if (instruction.code == Code::constant) {
      value.place = memory_.of_constant(instruction.value);
    } else if (instruction.code != Code::input) {
      compute(instruction, value);
    } else if (const Expr input = tape_.inputs[instruction.operands[0]]; lowered_.operands.count(input) != 0) {
      cross(input, value);
    } else {
      value.place = program_.places.at(input);
      value.has_stages = value.place->has_stages;
    }
    return value;
  }

  void compute(Instruction instruction, Value& value) {
    for (std::size_t k = 0; k < arity(instruction.code); ++k) {
      const Value& operand = value_of(instruction.operands[k]);
      value.has_stages = value.has_stages || operand.has_stages;
      value.turn = std::max(value.turn, operand.turn);
    }
    value.turn = first_turn_for(value.has_stages, value.turn);
    for (std::size_t k = 0; k < arity(instruction.code); ++k) {
      instruction.operands[k] = operand_in(value.turn, instruction.operands[k]);
    }
    // This lets functions be written out in the kernel. For single values that is not worth the time to compile it.
    instruction.on_state = value.has_stages;
    value.instruction = append(value.turn, instruction);
  }

  void cross(Expr result, Value& value) {
    const Crossing& crossing = source_.crossings.at(result);
    Value& of = value_of(tape_.outputs[lowered_.operands.at(result)]);
    Value& base = value_of(tape_.outputs[lowered_.operands.at(result) + 1]);
    const std::size_t turn = first_turn(kCrossings, std::max(of.turn, base.turn));
    note_reading(of, turn);
    note_reading(base, turn);
    value.has_stages = crossing.gives_stages();
    value.turn = turn + 1;
    std::vector<CrossingPhase>& phases = turns_[turn].crossings;
    auto phase = std::find_if(phases.begin(), phases.end(), [&](const CrossingPhase& other) {
      return other.kind == crossing.kind && other.weights == crossing.weights;
    });
    if (phase == phases.end()) phase = phases.insert(phase, {crossing.kind, crossing.weights, {}});
    phase->crossings.push_back({place_of(of), place_of(base), place_of(value)});
  }

  // The instruction of that turn's tape which gives the value.
  std::uint32_t operand_in(std::size_t turn, std::uint32_t i) {
    Value& value = values_[i];
    if (value.instruction && value.turn == turn) return *value.instruction;
    // A zero costs nothing as a constant of the code, and lets the compiler simplify conditions.
    if (const Instruction& constant = tape_.instructions[i]; constant.code == Code::constant && constant.value == 0) {
      return append(turn, constant);
    }
    const Place place = place_of(value);
    note_reading(value, turn);
    Work& work = turns_[turn];
    if (const auto known = work.loaded.find(place.row); known != work.loaded.end()) return known->second;
    Instruction input;
    input.code = Code::input;
    input.operands[0] = static_cast<std::uint32_t>(work.arithmetic.inputs.size());
    work.arithmetic.inputs.push_back(place);
    work.arithmetic.tape.inputs.emplace_back();
    return work.loaded[place.row] = append(turn, input);
  }

  Place place_of(Value& value) {
    if (value.place) return *value.place;
    value.place = {next_row_, value.has_stages};
    next_row_ += value.has_stages ? program_.parts : 1;
    if (value.instruction) write(value.turn, *value.instruction, *value.place);
    return *value.place;
  }

  std::uint32_t append(std::size_t turn, const Instruction& instruction) {
    std::vector<Instruction>& instructions = turns_[turn].arithmetic.tape.instructions;
    instructions.push_back(instruction);
    return static_cast<std::uint32_t>(instructions.size() - 1);
  }

  void write(std::size_t turn, std::uint32_t instruction, Place place) {
    TapePhase& phase = turns_[turn].arithmetic;
    phase.has_stages = turn % kTurns == kStages;
    phase.tape.outputs.push_back(instruction);
    phase.outputs.push_back(place);
  }

  void note_reading(const Value& value, std::size_t turn) {
    if (value.place) last_read_[value.place->row] = std::max(last_read_[value.place->row], turn);
  }

  const CollocationProgram& source_;
  const Lowered& lowered_;
  const Tape& tape_;
  const Memory& memory_;
  PhasedProgram& program_;
  std::vector<Value> values_;  // by the instructions of the whole tape
  std::uint32_t scheduled_ = 0;
  std::size_t next_row_;
  std::map<std::size_t, Work> turns_;
  std::map<std::size_t, std::size_t> last_read_;  // by row
};

}  // namespace

std::size_t PhasedRoutine::size() const {
  constexpr std::size_t kOfCrossing = 2;
  std::size_t total = 0;
  for (const auto& phase : phases) {
    const auto* arithmetic = std::get_if<TapePhase>(&phase);
    total += arithmetic != nullptr ? arithmetic->tape.instructions.size() - arithmetic->inputs.size()
                                   : kOfCrossing * std::get<CrossingPhase>(phase).crossings.size();
  }
  return total;
}

std::vector<std::size_t> PhasedProgram::offsets_of(const Vector& variables) const {
  std::vector<std::size_t> offsets;
  offsets.reserve(variables.size());
  for (const Expr variable : variables) offsets.push_back(places.at(variable).row * row_length);
  return offsets;
}

PhasedProgram::PhasedProgram(const CollocationProgram& program, bool of_ensemble, std::size_t length)
    : has_members(of_ensemble),
      row_length(length),
      stages(program.stages),
      parts(has_members ? stages : (stages + length - 1) / length),
      kept(program.kept.size()),
      weights(program.weights) {
  Memory memory(program, *this);
  memory.add({program.ports.begin(), program.ports.end()});
  for (const Vector* variables : {&program.parameters, &program.inputs, &program.kept}) memory.add(*variables);
  std::vector<Lowered> lowered;
  for (const StageRoutine& routine : program.routines) {
    lowered.emplace_back(program, routine, has_members ? Aim::throughput : Aim::latency);
    memory.add(routine.targets);
    memory.add(lowered.back().tape.inputs);
    memory.add_constants(lowered.back().tape);
  }
  for (std::size_t i = 0; i < lowered.size(); ++i) {
    routines.push_back(Cutter(program, lowered[i], memory, *this).cut(program.routines[i]));
  }
}

}  // namespace contact
