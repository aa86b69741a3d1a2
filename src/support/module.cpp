#include "support/module.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>
#include <sys/auxv.h>

#include <cstdlib>
#include <filesystem>
#include <span>
#include <vector>

#include "kinostitch/error.hpp"

namespace kinostitch {
namespace {

namespace fs = std::filesystem;

/// The shared library that holds this code, or else the program.
link_map* own_object() {
  static const char anchor = 0;
  Dl_info info;
  link_map* object = nullptr;
  return ::dladdr1(&anchor, &info, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP) != 0 ? object
                                                                                            : nullptr;
}

fs::path file_of(const link_map* object) {
  std::error_code error;
  if (object != nullptr && *object->l_name != 0) return fs::canonical(object->l_name, error);
  fs::path program = fs::read_symlink("/proc/self/exe", error);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel passes the name as a number
  return error ? fs::canonical(reinterpret_cast<const char*>(::getauxval(AT_EXECFN)), error) : program;
}

/// Where the loader looks for its libraries. kinostitch::kinostitch adds the modules' folder to those.
std::vector<fs::path> library_folders(link_map* object) {
  Dl_serinfo size;
  if (object == nullptr || ::dlinfo(object, RTLD_DI_SERINFOSIZE, &size) != 0) return {};
  std::vector<Dl_serinfo> buffer(size.dls_size / sizeof(Dl_serinfo) + 1, size);
  if (::dlinfo(object, RTLD_DI_SERINFO, buffer.data()) != 0) return {};
  std::vector<fs::path> folders;
  for (const Dl_serpath& path : std::span(&buffer[0].dls_serpath[0], size.dls_cnt))
    folders.emplace_back(path.dls_name);
  return folders;
}

std::vector<fs::path> module_folders() {
  const char* given = ::secure_getenv("KINOSTITCH_MODULES");
  if (given != nullptr && *given != '\0') return {given};
  link_map* object = own_object();
  std::vector<fs::path> folders = library_folders(object);
  if (const fs::path folder = file_of(object).parent_path(); !folder.empty())
    folders.insert(folders.begin(),
                   {folder, folder / "lib/kinostitch", folder.parent_path() / "lib/kinostitch"});
  return folders;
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
