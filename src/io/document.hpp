#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

namespace kinostitch::io {

/// Lays out maps and lists as YAML or as JSON, an item to a line.
class Document {
 public:
  explicit Document(bool json) : json_(json), depth_(json ? 1 : 0), text_(json ? "{" : "") {}

  void add(std::string_view key, std::string_view value) {
    begin_line();
    text_.append(name(key)).append(": ").append(value);
  }

  /// `item` gives the text of each in turn.
  template <class Item>
  void add_list(std::string_view key, std::size_t count, const Item& item) {
    if (count == 0) return add(key, "[]");
    open(key, '[');
    for (std::size_t i = 0; i < count; ++i) {
      begin_line();
      text_.append(json_ ? "" : "- ").append(item(i));
    }
    close(']');
  }

  void open(std::string_view key, char bracket) {
    begin_line();
    text_.append(name(key)).append(":");
    if (json_) text_.append({' ', bracket});
    ++depth_;
    first_ = true;
  }

  /// A map as the next item of a list.
  void open_item() {
    begin_line();
    text_ += json_ ? '{' : '-';
    ++depth_;
    first_ = true;
    after_dash_ = !json_;
  }

  void close(char bracket) {
    --depth_;
    if (json_) text_.append("\n").append(2 * depth_, ' ') += bracket;
  }

  [[nodiscard]] std::string name(std::string_view key) const {
    return json_ ? fmt::format("\"{}\"", key) : std::string(key);
  }

  std::string finish() {
    if (json_) close('}');
    return std::move(text_ += '\n');
  }

 private:
  void begin_line() {
    if (json_ && !first_) text_ += ',';
    if (after_dash_) {
      text_ += ' ';
    } else if (!text_.empty()) {
      text_.append("\n").append(2 * depth_, ' ');
    }
    first_ = after_dash_ = false;
  }

  bool json_;
  std::size_t depth_;
  std::string text_;
  bool first_ = true;
  bool after_dash_ = false;
};

}  // namespace kinostitch::io
