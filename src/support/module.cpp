#include "support/module.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>
#include <sys/auxv.h>

#include <cstdlib>
#include <filesystem>
#include <vector>

#include "kinostitch/error.hpp"

namespace kinostitch {
namespace {

namespace fs = std::filesystem;

/// The shared library that holds this code, or else the program.
fs::path own_file() {
  static const char anchor = 0;
  Dl_info info;
  link_map* object = nullptr;
  std::error_code error;
  if (::dladdr1(&anchor, &info, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP) != 0 &&
      *object->l_name != 0)
    return fs::canonical(object->l_name, error);
  fs::path program = fs::read_symlink("/proc/self/exe", error);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel passes the name as a number
  return error ? fs::canonical(reinterpret_cast<const char*>(::getauxval(AT_EXECFN)), error) : program;
}

std::vector<fs::path> module_folders() {
  const char* given = ::secure_getenv("KINOSTITCH_MODULES");
  if (given != nullptr && *given != '\0') return {given};
  const fs::path folder = own_file().parent_path();
  if (folder.empty()) return {};
  return {folder, folder / "lib/kinostitch", folder.parent_path() / "lib/kinostitch"};
}

}  // namespace

void* find_in_module(std::string_view name, const char* symbol) {
  const std::string file = fmt::format("kinostitch_{}.so", name);
  for (const fs::path& folder : module_folders()) {
    std::error_code error;
    if (!fs::exists(folder / file, error)) continue;
    void* module = ::dlopen((folder / file).c_str(), RTLD_NOW | RTLD_LOCAL);
    if (void* address = module != nullptr ? ::dlsym(module, symbol) : nullptr) return address;
    throw InputError(fmt::format("{} does not load: {}", file, ::dlerror()));
  }
  throw InputError(fmt::format("this build has no {} (KINOSTITCH_MODULES can name its folder)", file));
}

}  // namespace kinostitch
