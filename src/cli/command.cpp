#include "cli/command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "cli/terminal.hpp"
#include "support/suggest.hpp"

namespace kinostitch::cli {

Option path_option(std::string names, std::string help, std::filesystem::path& path) {
  return {std::move(names), "FILE", std::move(help), [&path](const Parameters& value) {
            if (value.as_text().empty()) value.fail("the name is empty");
            path = value.as_text();
          }};
}

Option path_argument(std::string name, std::string help, std::filesystem::path& path) {
  Option option = path_option(std::move(name), std::move(help), path);
  option.value_name.clear();
  option.required = true;
  return option;
}

Option switch_option(std::string names, std::string help, bool& on) {
  return {std::move(names), "", std::move(help), [&on](const Parameters& /*value*/) { on = true; }};
}

Option models_option(LoadOptions& loading) {
  Option option = path_option("--models", "Look here first for the robot's file", loading.models_directory);
  option.value_name = "DIR";
  return option;
}

std::vector<Option> joined(const std::vector<std::vector<Option>>& lists) {
  std::vector<Option> options;
  for (const std::vector<Option>& list : lists) options.insert(options.end(), list.begin(), list.end());
  return options;
}

LoadOptions loading_with_warnings() {
  return {.on_warning = [](const std::string& message) { complain("warning: " + message); }};
}

std::uint64_t as_whole_number(const Parameters& value, std::uint64_t least, std::uint64_t most) {
  const std::string& text = value.as_text();
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || number < least || number > most) {
    value.fail(fmt::format("expected a whole number from {} to {}, but found '{}'", least, most, text));
  }
  return number;
}

std::size_t as_choice(const Parameters& value, const std::vector<std::string>& choices) {
  const std::string& text = value.as_text();
  const auto found = std::find(choices.begin(), choices.end(), text);
  if (found == choices.end()) {
    value.fail(
        fmt::format("'{}' is not one of {}{}", text, fmt::join(choices, ", "), did_you_mean(text, choices)));
  }
  return found - choices.begin();
}

}  // namespace kinostitch::cli
