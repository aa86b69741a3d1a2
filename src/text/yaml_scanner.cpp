#include "text/yaml_scanner.hpp"

#include <fmt/core.h>
#include <yaml.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <new>

#include "text/limits.hpp"
#include "text/messages.hpp"

namespace kinostitch::text {
namespace {

using Kind = Parameters::Kind;

/// A list keeps this many items as nodes, so that no row of a table is ever packed in part.
constexpr std::size_t kItemsNeverPacked = 1000;
/// A table keeps this many rows, so that a fleet's many short tables fit the limits too.
constexpr std::size_t kRowsNeverPacked = 16;

/// On that line, or on the one before: such a comment reads as the beginning of the next key.
bool has_slashed_comment(std::string_view text, int line) {
  for (int i = 1; i <= line && !text.empty(); ++i) {
    const std::string_view own = text.substr(0, text.find('\n'));
    if (i + 1 >= line && (own.starts_with("//") || own.find(" //") != std::string_view::npos)) return true;
    text.remove_prefix(std::min(own.size() + 1, text.size()));
  }
  return false;
}

const char* chars(const yaml_char_t* text) { return reinterpret_cast<const char*>(text); }
int line_of(const yaml_mark_t& mark) { return static_cast<int>(mark.line) + 1; }

class Scanner {
 public:
  Scanner(std::string_view text, std::string_view file, Packing packing)
      : text_(text), file_(file), packing_(packing) {
    if (yaml_parser_initialize(&parser_) == 0) throw std::bad_alloc();
    yaml_parser_set_input_string(&parser_, reinterpret_cast<const yaml_char_t*>(text.data()), text.size());
  }
  Scanner(const Scanner&) = delete;
  Scanner& operator=(const Scanner&) = delete;
  ~Scanner() {
    yaml_event_delete(&event_);
    yaml_parser_delete(&parser_);
  }

  std::vector<YamlNode> scan() {
    while (event_.type != YAML_STREAM_END_EVENT) {
      last_end_ = event_.end_mark.index;
      yaml_event_delete(&event_);
      if (yaml_parser_parse(&parser_, &event_) == 0) fail_syntax();
      switch (event_.type) {
        case YAML_SCALAR_EVENT: add_scalar(); break;
        case YAML_ALIAS_EVENT: add_alias(chars(event_.data.alias.anchor)); break;
        case YAML_SEQUENCE_START_EVENT: open(Kind::kList, event_.data.sequence_start.anchor); break;
        case YAML_MAPPING_START_EVENT: open(Kind::kMap, event_.data.mapping_start.anchor); break;
        case YAML_SEQUENCE_END_EVENT:
        case YAML_MAPPING_END_EVENT: close(); break;
        default: break;
      }
    }
    return std::move(nodes_);
  }

 private:
  /// A list or a map that has begun and not ended.
  struct Open {
    std::size_t node = 0;
    std::size_t items = 0;
    /// Where its last item that is not packed begins.
    std::size_t pattern = 0;
  };

  [[noreturn]] void fail(std::string_view cause) const { refuse(file_, line_of(event_.start_mark), cause); }

  [[noreturn]] void fail_syntax() const {
    if (parser_.error == YAML_MEMORY_ERROR) throw std::bad_alloc();
    std::string cause = fmt::format("not valid YAML or JSON: {}", parser_.problem);
    if (parser_.error == YAML_READER_ERROR) {
      const std::string_view before = text_.substr(0, parser_.problem_offset);
      refuse(file_, 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n')), cause);
    }
    if (parser_.context != nullptr) {
      cause += fmt::format(", {} that starts on line {}", parser_.context, line_of(parser_.context_mark));
    }
    const int line = line_of(parser_.problem_mark);
    if (has_slashed_comment(text_, line)) cause += "; a comment begins with '#', and not with '//'";
    refuse(file_, line, cause);
  }

  void add(YamlNode node, const yaml_char_t* anchor) {
    if (open_.empty() && !nodes_.empty()) fail("a second document starts here, and a file holds only one");
    bytes_ += node.text.size();
    if (nodes_.size() == kMaxValues || bytes_ > kMaxTextBytes) {
      fail(fmt::format("the file is past the limit of {} values or {} MiB, counting what its aliases repeat",
                       kMaxValues, kMaxTextBytes >> 20));
    }
    if (anchor != nullptr) anchors_[chars(anchor)] = last_anchor_ = nodes_.size();
    nodes_.push_back(std::move(node));
  }

  void add_scalar() {
    const auto& scalar = event_.data.scalar;
    const std::string_view text(chars(scalar.value), scalar.length);
    const bool null = scalar.style == YAML_PLAIN_SCALAR_STYLE &&
                      (text.empty() || text == "~" || text == "null" || text == "Null" || text == "NULL");
    if (null && open_.empty()) return;  // An empty document, as a stray --- makes.
    const Spelling spelling{.tight = event_.start_mark.index == last_end_ + 1};
    add({null ? Kind::kNull : Kind::kScalar, line_of(event_.start_mark), 1, std::string(text), spelling},
        scalar.anchor);
    end_item(nodes_.size() - 1);
  }

  void add_alias(const char* name) {
    const auto anchor = anchors_.find(name);
    if (anchor == anchors_.end()) fail(fmt::format("the alias *{:.60} has no anchor before it", name));
    const std::size_t first = anchor->second;
    if (std::ranges::find(open_, first, &Open::node) != open_.end()) {
      fail(fmt::format("the alias *{:.60} lies inside its own anchor", name));
    }
    for (std::size_t i = 0; i < nodes_[first].span; ++i) {
      add(nodes_[first + i], nullptr);
      nodes_.back().spelling.aliased = false;
    }
    nodes_[first].spelling.aliased = true;
    end_item(nodes_.size() - nodes_[first].span);
  }

  void open(Kind kind, const yaml_char_t* anchor) {
    if (open_.size() == kMaxNesting) fail(fmt::format("nested deeper than the limit of {}", kMaxNesting));
    add({kind, line_of(event_.start_mark)}, anchor);
    open_.push_back({nodes_.size() - 1});
  }

  void close() {
    const std::size_t first = open_.back().node;
    nodes_[first].span = nodes_.size() - first;
    open_.pop_back();
    end_item(first);
  }

  /// The nodes from `first` on are a whole value.
  void end_item(std::size_t first) {
    if (packing_ == Packing::kNone || open_.empty() || nodes_[open_.back().node].kind != Kind::kList) return;
    Open& list = open_.back();
    const std::size_t kept = nodes_[first].kind == Kind::kList ? kRowsNeverPacked : kItemsNeverPacked;
    if (++list.items <= kept || last_anchor_ >= first || !read_like(list.pattern, first)) {
      list.pattern = first;
      return;
    }
    for (; nodes_.size() > first; nodes_.pop_back()) bytes_ -= nodes_.back().text.size();
    if (first == list.pattern + nodes_[list.pattern].span)
      nodes_.push_back({.packed = std::make_shared<PackedItems>()});
    PackedItems& packed = *nodes_.back().packed;
    ++packed.count;
    packed.numbers.insert(packed.numbers.end(), numbers_.begin(), numbers_.end());
  }

  /// Reads the value at `first` into `numbers_`, if it holds only finite numbers, laid out as at `pattern`.
  bool read_like(std::size_t pattern, std::size_t first) {
    numbers_.clear();
    for (std::size_t i = 0; i < nodes_[first].span; ++i) {
      const YamlNode& node = nodes_[first + i];
      if (node.kind != nodes_[pattern + i].kind || node.span != nodes_[pattern + i].span) return false;
      if (node.kind == Kind::kList) continue;
      const auto number = parse_number(node.text);
      if (!number || !std::isfinite(*number)) return false;
      numbers_.push_back(*number);
    }
    return true;
  }

  std::string_view text_;
  std::string_view file_;
  Packing packing_;
  yaml_parser_t parser_{};
  yaml_event_t event_{};
  std::vector<YamlNode> nodes_;
  std::size_t bytes_ = 0;
  /// Where the event before this one ended, in characters.
  std::size_t last_end_ = 0;
  std::vector<Open> open_;
  std::vector<double> numbers_;
  std::size_t last_anchor_ = 0;
  std::map<std::string, std::size_t> anchors_;
};

}  // namespace

std::vector<YamlNode> scan_yaml(std::string_view text, std::string_view file, Packing packing) {
  if (text.empty()) return {};
  return Scanner(text, file, packing).scan();
}

}  // namespace kinostitch::text
