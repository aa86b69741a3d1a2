#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <string>

#include "kinostitch/error.hpp"
#include "support/file.hpp"
#include "support/module.hpp"
#include "text/messages.hpp"

namespace kinostitch::maps {

/// docs/reference/maps.md states the same figure.
inline constexpr std::size_t kMaxMapBytes = std::size_t{1} << 30;

inline bool is_one_of(const std::string& extension, std::initializer_list<std::string_view> choices) {
  return std::ranges::count(choices, extension) > 0;
}

/// The result of `work`, whose refusals get the file's name in front.
template <class Work>
auto naming(const std::filesystem::path& file, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    text::refuse(file.string(), 0, error.what());
  }
}

/// The function `symbol` of a module, which is built if Debian's `lib<name>-dev` or its like is installed.
template <class Function>
Function* module_function(const std::string& name, const char* symbol) {
  try {
    return reinterpret_cast<Function*>(find_in_module(name, symbol));
  } catch (const InputError& error) {
    throw InputError("this format needs " + name + ", but " + error.what() + "; install lib" + name +
                     "-dev and build Kinostitch again");
  }
}

}  // namespace kinostitch::maps
