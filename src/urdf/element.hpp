#pragma once

#include <filesystem>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/rotation.hpp"

namespace tinyxml2 {
class XMLElement;
}  // namespace tinyxml2

namespace kinostitch::urdf {

/// An element of a URDF or an SRDF. It keeps its file's tree alive. Each getter throws InputError as
/// "file:line: link 'name': <tag>: cause".
class Element {
 public:
  /// The <robot> of a text that has been through xacro. `file` is for messages.
  [[nodiscard]] static Element parse(std::string_view text, const std::filesystem::path& file);

  [[nodiscard]] std::string_view tag() const;
  [[nodiscard]] std::string where() const;
  [[noreturn]] void fail(std::string_view cause) const;

  /// All of them, for an empty tag.
  [[nodiscard]] std::vector<Element> children(std::string_view tag = {}) const;
  /// Two are refused.
  [[nodiscard]] std::optional<Element> find(std::string_view tag) const;
  [[nodiscard]] Element at(std::string_view tag) const;

  [[nodiscard]] bool has(const char* attribute) const;
  /// Whether it has text or children, and no attribute: the way in which SDF gives a value.
  [[nodiscard]] bool has_only_content() const;
  [[nodiscard]] std::string text(const char* attribute) const;
  [[nodiscard]] std::vector<double> numbers(const char* attribute, int count) const;
  [[nodiscard]] double number(const char* attribute) const { return numbers(attribute, 1)[0]; }
  [[nodiscard]] double number(const char* attribute, double fallback) const {
    return has(attribute) ? number(attribute) : fallback;
  }
  [[nodiscard]] Vector3 vector(const char* attribute, const Vector3& fallback) const;

  /// Refuses a child or an attribute whose name is one slip from one of these. Others belong to other tools.
  void refuse_slips(std::initializer_list<std::string_view> known) const;

 private:
  struct File;

  Element(std::shared_ptr<const File> file, const tinyxml2::XMLElement* element)
      : file_(std::move(file)), element_(element) {}
  void refuse_macros() const;
  [[noreturn]] void fail_as_xacro(std::string_view found) const;

  std::shared_ptr<const File> file_;
  const tinyxml2::XMLElement* element_;
};

}  // namespace kinostitch::urdf
