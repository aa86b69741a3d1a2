#include "robots/equations/scope.hpp"

#include <algorithm>
#include <array>

#include "support/numbers.hpp"

namespace kinostitch::equations {
namespace {

constexpr std::array kFunctions{Function{"sin", sin},
                                Function{"cos", cos},
                                Function{"tan", tan},
                                Function{"asin", asin},
                                Function{"acos", acos},
                                Function{"atan", atan},
                                Function{"tanh", tanh},
                                Function{"exp", exp},
                                Function{"log", log},
                                Function{"sqrt", sqrt},
                                Function{"abs", abs},
                                Function{"wrap", wrap},
                                Function{"atan2", nullptr, atan2},
                                Function{"min", nullptr, min},
                                Function{"max", nullptr, max}};

}  // namespace

const Function* find_function(std::string_view name) {
  const auto* found = std::ranges::find(kFunctions, name, &Function::name);
  return found == kFunctions.end() ? nullptr : found;
}

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  names.reserve(kFunctions.size());
  for (const Function& function : kFunctions) names.emplace_back(function.name);
  return names;
}

bool starts_name(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
         static_cast<unsigned char>(c) >= 0x80;
}

bool continues_name(char c) { return starts_name(c) || (c >= '0' && c <= '9'); }

Scope::Scope() : declared_{"pi"} { define("pi", {kPi}); }

void Scope::declare(const std::string& name, const Parameters& source) {
  if (name.empty() || !starts_name(name[0]) || !std::ranges::all_of(name, continues_name)) {
    source.fail("'" + name + "' cannot be a name: use letters, digits and '_', and start with a letter");
  }
  if (name == "pi" || find_function(name) != nullptr)
    source.fail("'" + name + "' is built in; pick another name");
  if (std::ranges::find(declared_, name) != declared_.end())
    source.fail("the name '" + name + "' is already taken");
  declared_.push_back(name);
}

void Scope::define(const std::string& name, const Value& value) { values_[name] = value; }

const Value* Scope::find(const std::string& name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? nullptr : &found->second;
}

}  // namespace kinostitch::equations
