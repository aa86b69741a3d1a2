// Any text must give a value or an InputError.

#include <cstdlib>

#include "fuzz_target.hpp"
#include "robots/equations/expression.hpp"
#include "tape/recorder.hpp"

void parse(const std::string& bytes) {
  using namespace kinostitch;
  using equations::Dependence;
  Parameters file("fuzz");
  const Parameters& text = file.add("rate", Parameters::Kind::kScalar, bytes);

  tape::Recorder recorder;
  const std::vector<Symbol> inputs = recorder.inputs(2);
  equations::Scope scope;
  for (const char* name : {"m", "x", "u", "later"}) scope.declare(name, text);
  scope.define("m", {2});
  scope.define("x", {inputs[0], Dependence::kState});
  scope.define("u", {inputs[1], Dependence::kControl});

  for (const Dependence allowed : {Dependence::kControl, Dependence::kState, Dependence::kConstant}) {
    const equations::Value value = parse_expression(text, scope, allowed);
    if (value.dependence > allowed) std::abort();
    static_cast<void>(tape::evaluate(recorder.finish({value.symbol}), std::vector{0.5, -2.0}));
  }
}
