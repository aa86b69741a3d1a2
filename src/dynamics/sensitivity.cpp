#include "dynamics/sensitivity.hpp"

#include <utility>

#include "tape/recorder.hpp"

namespace kinostitch {
namespace {

/// For one column: the states whose derivative changes. `input` is the step's input that it stands for.
std::vector<bool> changing_states(const tape::Jacobian& jacobian, int states, int input) {
  std::vector<bool> changes(states);
  const auto stays = [&](int i) {
    bool keeps_its_one = false;
    for (int entry = jacobian.first[i]; entry < jacobian.first[i + 1]; ++entry) {
      const int by = jacobian.column[entry];
      const tape::Node& slope = jacobian.tape.nodes[jacobian.tape.outputs[entry]];
      if (by == input && by == i && slope.op == tape::Op::kConstant && slope.constant == 1) {
        keeps_its_one = true;
      } else if (by == input || (by < states && changes[by])) {
        return false;
      }
    }
    return keeps_its_one || i != input;
  };
  for (bool spread = true; std::exchange(spread, false);) {
    for (int i = 0; i < states; ++i) {
      if (!changes[i] && !stays(i)) changes[i] = spread = true;
    }
  }
  return changes;
}

}  // namespace

Sensitivity::Sensitivity(const Model& model, const tape::Jacobian& of_step) {
  const int n = model.state_size();
  const int controls = model.control_size() + 1;
  std::vector<std::vector<bool>> changes(controls + n);
  for (int j = 0; j < controls + n; ++j)
    changes[j] = changing_states(of_step, n, j < controls ? n + j : j - controls);

  tape::Recorder recorder;
  const std::vector<Symbol> slopes = tape::replay(of_step.tape, recorder.inputs(model.step.inputs));
  // By each of the step's inputs, of which the last is its length.
  std::vector<std::vector<Symbol>> before(n + controls, std::vector<Symbol>(controls + n));
  for (int j = 0; j < controls; ++j) before[n + j][j] = j + 1 < controls ? 1 : recorder.inputs(1)[0];
  for (int i = 0; i < n; ++i) {
    before[i][controls + i] = 1;
    for (int j = 0; j < controls + n; ++j) {
      if (!changes[j][i]) continue;
      before[i][j] = recorder.inputs(1)[0];
      column.push_back(j);
    }
    first.push_back(count_of(column));
  }

  std::vector<Symbol> after(column.size());
  for (int i = 0; i < n; ++i) {
    for (int entry = first[i]; entry < first[i + 1]; ++entry) {
      for (int slope = of_step.first[i]; slope < of_step.first[i + 1]; ++slope)
        after[entry] += slopes[slope] * before[of_step.column[slope]][column[entry]];
    }
  }
  step = tape::Program(recorder.finish(after), true);
}

}  // namespace kinostitch
