#pragma once

#include <string_view>

namespace kinostitch {

/// The address of `symbol` in `kinostitch_<name>.so`, a module that keeps a heavy library out of programs
/// until they need it. The module is looked for in `$KINOSTITCH_MODULES` if that is set; otherwise beside the
/// program or shared library that holds this function, in `lib/kinostitch` there and one folder up, and
/// along its run path. Throws InputError, whose message is a clause on what went wrong.
[[nodiscard]] void* find_in_module(std::string_view name, const char* symbol);

}  // namespace kinostitch
