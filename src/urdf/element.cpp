#include "urdf/element.hpp"

#include <fmt/core.h>
#include <tinyxml2.h>

#include <algorithm>

#include "kinostitch/error.hpp"
#include "maps/cursor.hpp"
#include "support/numbers.hpp"
#include "support/suggest.hpp"
#include "text/decode.hpp"
#include "text/messages.hpp"
#include "text/parameters.hpp"

namespace kinostitch::urdf {
namespace {

/// Files write "no limit" as 1e16 or so. Below this, no product of a few numbers overflows.
constexpr double kLargestNumber = 1e30;

}  // namespace

struct Element::File {
  std::filesystem::path path;
  tinyxml2::XMLDocument document;
};

Element Element::parse(std::string_view text, const std::filesystem::path& file) {
  const auto parsed = std::make_shared<File>();
  parsed->path = file;
  tinyxml2::XMLDocument& document = parsed->document;
  if (document.Parse(text.data(), text.size()) != tinyxml2::XML_SUCCESS) {
    std::string cause = text::lower_case(document.ErrorName());
    std::ranges::replace(cause, '_', ' ');
    const bool misplaced = document.ErrorID() == tinyxml2::XML_ERROR_PARSING_DECLARATION;
    text::refuse(file.string(), document.ErrorLineNum(),
                 fmt::format("this is not well-formed XML ({}){}", cause,
                             misplaced ? "; <?xml ...?> must come first, even before a comment" : ""));
  }
  if (document.RootElement() == nullptr) text::refuse(file.string(), 0, "there is no <robot> in it");
  Element root(parsed, document.RootElement());
  if (root.tag() != "robot") root.fail("expected <robot> as the outermost element");
  if (const auto* second = root.element_->NextSiblingElement())
    Element(parsed, second).fail("stands outside <robot>");
  root.refuse_macros();
  for (const Element& child : root.children()) {
    if (child.tag() == "include" || child.tag() == "macro")
      child.fail("is xacro's old spelling; put 'xacro:' before it, and expand the file with xacro");
    if (child.tag() == "xi:include") child.fail("is not followed; expand the file with `xmllint --xinclude`");
  }
  return root;
}

void Element::refuse_macros() const {
  if (tag().starts_with("xacro:")) fail_as_xacro(tag());
  for (const Element& child : children()) child.refuse_macros();
}

void Element::fail_as_xacro(std::string_view found) const {
  const std::filesystem::path name = file_->path.filename();
  const std::filesystem::path stem = name.stem();
  fail(fmt::format("'{:.60}' is for xacro; expand the file first, with `xacro {} > {}`, and name the result",
                   found, name.string(),
                   name.extension() != ".xacro" ? "expanded_" + name.string()
                   : stem.has_extension()       ? stem.string()
                                                : stem.string() + ".urdf"));
}

std::string_view Element::tag() const { return element_->Name(); }

std::string Element::where() const {
  std::string place;
  for (const auto* element = element_; element != nullptr; element = element->Parent()->ToElement()) {
    const auto* parent = element->Parent()->ToElement();
    const char* name = element->Attribute("name");
    if (parent != nullptr && parent->Parent()->ToElement() == nullptr && name != nullptr) {
      place.insert(0, fmt::format(": {} '{:.100}'", element->Name(), name));
    } else if (element == element_) {
      place = fmt::format(": <{:.100}>", element->Name());
    }
  }
  return fmt::format("{}:{}{}", file_->path.string(), element_->GetLineNum(), place);
}

void Element::fail(std::string_view cause) const { throw InputError(fmt::format("{}: {}", where(), cause)); }

std::vector<Element> Element::children(std::string_view tag) const {
  std::vector<Element> found;
  for (const auto* child = element_->FirstChildElement(); child != nullptr;
       child = child->NextSiblingElement()) {
    if (tag.empty() || tag == child->Name()) found.push_back({file_, child});
  }
  return found;
}

std::optional<Element> Element::find(std::string_view tag) const {
  const std::vector<Element> found = children(tag);
  if (found.size() > 1) found[1].fail("is given twice");
  return found.empty() ? std::nullopt : std::optional(found[0]);
}

Element Element::at(std::string_view tag) const {
  if (auto found = find(tag)) return *std::move(found);
  fail(fmt::format("has no <{}>", tag));
}

bool Element::has(const char* attribute) const { return element_->Attribute(attribute) != nullptr; }

bool Element::has_only_content() const {
  return element_->FirstAttribute() == nullptr &&
         (element_->GetText() != nullptr || element_->FirstChildElement() != nullptr);
}

std::string Element::text(const char* attribute) const {
  if (!has(attribute)) fail(fmt::format("has no '{}'", attribute));
  std::string value = element_->Attribute(attribute);
  if (value.find("${") != std::string::npos || value.find("$(") != std::string::npos) fail_as_xacro(value);
  if (value.empty()) fail(fmt::format("'{}' is empty", attribute));
  return value;
}

std::vector<double> Element::numbers(const char* attribute, int count) const {
  const std::string value = text(attribute);
  std::vector<std::string_view> words;
  maps::split(value, " \t\r\n", words);
  std::vector<double> found;
  for (const std::string_view word : words) {
    const std::optional<double> number = text::parse_number(word);
    // Only a limit may be infinite.
    if (number && (std::abs(*number) <= kLargestNumber || (tag() == "limit" && !std::isnan(*number))))
      found.push_back(*number);
  }
  if (count_of(words) == count && count_of(found) == count) return found;
  fail(fmt::format(
      "expected {} for '{}', but found '{:.100}'{}",
      count == 1 ? "a finite number" : fmt::format("{} finite numbers", count), attribute, value,
      value.find(',') == std::string::npos ? "" : "; use decimal points, and spaces between numbers"));
}

Vector3 Element::vector(const char* attribute, const Vector3& fallback) const {
  if (!has(attribute)) return fallback;
  const std::vector<double> found = numbers(attribute, 3);
  return {found[0], found[1], found[2]};
}

void Element::refuse_slips(std::initializer_list<std::string_view> known) const {
  const auto judge = [&](std::string_view name, const Element& place) {
    if (std::ranges::count(known, name) > 0) return;
    for (const std::string_view meant : known) {
      if (is_slip(name, meant)) place.fail(fmt::format("'{}' is unknown; did you mean '{}'?", name, meant));
    }
  };
  for (const Element& child : children()) judge(child.tag(), child);
  for (const auto* attribute = element_->FirstAttribute(); attribute != nullptr;
       attribute = attribute->Next())
    judge(attribute->Name(), *this);
}

}  // namespace kinostitch::urdf
