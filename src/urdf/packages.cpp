#include "urdf/packages.hpp"

#include <fmt/core.h>
#include <tinyxml2.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <vector>

#include "kinostitch/error.hpp"
#include "maps/cursor.hpp"
#include "text/decode.hpp"

namespace kinostitch::urdf {
namespace {

namespace fs = std::filesystem;

/// How many folders deep a package may lie in a workspace of $ROS_PACKAGE_PATH.
constexpr int kDeepestPackage = 5;

bool is_file(const fs::path& path) {
  std::error_code error;
  return fs::is_regular_file(path, error);
}

/// The file `rest` of a folder, as Windows would find it, in any case. Nothing if there is none, or several.
fs::path file_in_any_case(fs::path folder, const fs::path& rest) {
  std::error_code error;
  for (const fs::path& part : rest) {
    std::vector<fs::path> matches;
    if (fs::exists(folder / part, error)) {
      folder /= part;
      continue;
    }
    for (fs::directory_iterator entry(folder, error); entry != fs::end(entry); entry.increment(error)) {
      if (text::lower_case(entry->path().filename()) == text::lower_case(part)) matches.push_back(*entry);
    }
    if (matches.size() != 1) return {};
    folder = matches[0];
  }
  return is_file(folder) ? folder : fs::path();
}

/// With slashes for Windows' backslashes, and a URL's escapes such as %20 undone.
std::string respelled(std::string_view path) {
  std::string plain;
  for (std::size_t i = 0; i < path.size(); ++i) {
    const std::string_view digits = path.substr(i + 1, 2);
    unsigned char code = 0;
    if (path[i] == '%' && digits.size() == 2 &&
        std::from_chars(digits.data(), digits.data() + 2, code, 16).ptr == digits.data() + 2 && code != 0) {
      plain += static_cast<char>(code);
      i += 2;
    } else {
      plain += path[i] == '\\' ? '/' : path[i];
    }
  }
  return plain;
}

bool has_drive_letter(std::string_view path) {
  return path.substr(path.starts_with('/') ? 1 : 0).find(":/") == 1;
}

/// A folder and those above it: as it is written, and then with its symbolic links followed.
std::vector<fs::path> folders_upwards(const fs::path& folder) {
  std::error_code error;
  const fs::path absolute = fs::absolute(folder.empty() ? "." : folder, error);
  std::vector<fs::path> folders{absolute};
  for (fs::path next : {(absolute / "").lexically_normal().parent_path(), fs::canonical(absolute, error)}) {
    for (; !next.empty() && std::ranges::count(folders.begin() + 1, folders.end(), next) == 0;
         next = next.parent_path())
      folders.push_back(next);
  }
  return folders;
}

std::vector<fs::path> folders_in_variable(const char* name) {
  const char* value = std::getenv(name);
  std::vector<std::string_view> parts;
  maps::split(value != nullptr ? value : "", ":", parts);
  return {parts.begin(), parts.end()};
}

/// What the folder's package.xml calls it, which a checkout need not be named after. Empty without one.
std::string package_name(const fs::path& folder) {
  const fs::path manifest = folder / "package.xml";
  tinyxml2::XMLDocument document;
  if (!is_file(manifest) || document.LoadFile(manifest.c_str()) != tinyxml2::XML_SUCCESS) return {};
  const auto* name =
      tinyxml2::XMLHandle(document).FirstChildElement("package").FirstChildElement("name").ToElement();
  std::vector<std::string_view> words;
  if (name != nullptr && name->GetText() != nullptr) maps::split(name->GetText(), " \t\r\n", words);
  return words.empty() ? std::string() : std::string(words[0]);
}

/// The file `rest` of a package at or under `folder`, or nothing. As in ROS, no package lies within another.
fs::path find_in_workspace(const fs::path& folder, const std::string& package, const fs::path& rest,
                           int depth) {
  if (is_file(folder / package / rest)) return folder / package / rest;
  const std::string name = package_name(folder);
  if ((name == package || (folder / "").parent_path().filename() == package) && is_file(folder / rest))
    return folder / rest;
  if (!name.empty() || depth == kDeepestPackage || is_file(folder / "CATKIN_IGNORE")) return {};
  std::error_code error;
  std::vector<fs::path> inner;
  for (fs::directory_iterator entry(folder, error); entry != fs::end(entry); entry.increment(error)) {
    if (entry->is_directory(error) && !entry->path().filename().string().starts_with('.'))
      inner.push_back(*entry);
  }
  std::ranges::sort(inner);
  for (const fs::path& next : inner) {
    if (fs::path found = find_in_workspace(next, package, rest, depth + 1); !found.empty()) return found;
  }
  return {};
}

fs::path find_in_package(const std::string& package, const fs::path& rest,
                         const std::vector<fs::path>& upwards) {
  for (const fs::path& folder : upwards) {
    if (is_file(folder / rest) && package_name(folder) == package) return folder / rest;
  }
  for (const fs::path& workspace : folders_in_variable("ROS_PACKAGE_PATH")) {
    if (fs::path found = find_in_workspace(workspace, package, rest, 0); !found.empty()) return found;
  }
  for (const fs::path& prefix : folders_in_variable("AMENT_PREFIX_PATH")) {
    if (fs::path found = prefix / "share" / package / rest; is_file(found)) return found;
  }
  return {};
}

fs::path find_as_spelled(const fs::path& path, bool packaged, const std::vector<fs::path>& upwards) {
  for (const fs::path& above : upwards) {
    if (is_file(above / path)) return above / path;
  }
  if (!packaged || path.empty() || path.is_absolute()) return {};
  const std::string package = path.begin()->string();
  return find_in_package(package, path.lexically_relative(package), upwards);
}

fs::path find_in_any_case(const fs::path& path, bool packaged, const std::vector<fs::path>& upwards) {
  if (path.empty()) return {};
  const std::string package = path.begin()->string();
  for (const fs::path& above : upwards) {
    fs::path found = file_in_any_case(above, path);
    if (found.empty() && packaged && package_name(above) == package)
      found = file_in_any_case(above, path.lexically_relative(package));
    if (!found.empty()) return found;
  }
  return {};
}

}  // namespace

fs::path find_resource(std::string_view name, const fs::path& folder) {
  const std::size_t scheme_end = name.find("://");
  const std::string_view scheme = scheme_end == std::string_view::npos ? "file" : name.substr(0, scheme_end);
  const std::string_view written = scheme_end == std::string_view::npos ? name : name.substr(scheme_end + 3);
  const bool packaged = scheme == "package" || scheme == "model";
  if (!packaged && scheme != "file")
    throw InputError(fmt::format("'{:.300}' is not on this machine; download it, and give its path", name));
  const std::vector<fs::path> upwards = folders_upwards(folder);
  if (fs::path found = find_as_spelled(written, packaged, upwards); !found.empty()) return found;

  // onshape-to-robot writes package:///part.stl for a file beside the URDF.
  const bool nameless = packaged && written.starts_with('/');
  const fs::path path = respelled(written.substr(nameless ? 1 : 0));
  const bool in_package = packaged && !nameless && !path.empty() && !path.is_absolute();
  for (const auto find : {find_as_spelled, find_in_any_case}) {
    if (fs::path found = find(path, in_package, upwards); !found.empty()) return found;
  }
  if (has_drive_letter(path.string()))
    throw InputError(
        fmt::format("'{:.300}' is on a Windows drive; give its path from the URDF's folder", name));
  const std::string missing = fmt::format(
      "cannot find '{:.300}'{}", name,
      path.is_absolute() ? "" : fmt::format(" in '{}' or any folder above it", upwards[1].string()));
  if (!in_package) throw InputError(missing);
  throw InputError(
      fmt::format("{}; add the folder that holds the package '{:.100}' to ROS_PACKAGE_PATH, or its "
                  "installation's prefix to AMENT_PREFIX_PATH",
                  missing, path.begin()->string()));
}

}  // namespace kinostitch::urdf
