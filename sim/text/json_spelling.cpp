#include "sim/text/json_spelling.hpp"

#include <algorithm>
#include <utility>

#include "codes/core/error.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text.hpp"
#include "sim/text/title.hpp"

namespace fecsim::text {
namespace {

constexpr CharacterSet kLineEnds("\r\n");

// The bytes of any title, which is followed by a line that opens an object or a comment.
size_t title_size(std::string_view text) {
  size_t at = 0;
  for (size_t lines = 0; at < text.size() && lines <= 2 * kMaxTitleLines; ++lines) {
    const size_t end = std::min(text.find('\n', at), text.size());
    const std::string_view line = trimmed(text.substr(at, end - at));
    if (line.starts_with('{') || line.starts_with('/')) return at;
    const bool is_comment = line.starts_with('#') || line.starts_with('%');
    const bool is_member = line.starts_with('"') || line.starts_with('[');
    if (!line.empty() && !is_comment && (is_member || line.find('{') != line.npos || !is_title(line))) break;
    at = end + 1;
  }
  return 0;
}

// Past the closing quote of the string that `text` starts with.
size_t string_size(std::string_view text) {
  size_t at = 1;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

// Or 0. One that is never closed is the parser's to refuse.
size_t comment_size(std::string_view text) {
  if (text[0] != '/') return 0;
  if (text.starts_with("//")) return kLineEnds.find_in(text);
  const size_t end = text.starts_with("/*") ? text.find("*/", 2) : std::string_view::npos;
  return end == std::string_view::npos ? 0 : end + 2;
}

class Respeller {
 public:
  explicit Respeller(std::string_view text) : whole_(text), rest_(text) {}

  StrictJson read() {
    if (rest_.starts_with("\uFEFF")) skip(3);
    skip(title_size(rest_));
    for (skip_blanks(); !rest_.empty() && json_.values <= kMaxJsonValues + 1; skip_blanks()) {
      if (!take_token()) break;
    }
    return std::move(json_);
  }

 private:
  static constexpr size_t kLong = 64;

  // False if it is out of place.
  bool take_token() {
    const char first = rest_[0];
    const bool after_value = std::exchange(after_value_, first != ',' && first != ':' && first != '[' && first != '{');
    const size_t comma = std::exchange(comma_, first == ',' && after_value ? json_.text.size() : 0);
    if (first == ']' || first == '}') {
      if (comma != 0) json_.text[comma] = ' ';
      copy(1);
      return depth_-- > 0;
    }
    if (first == ',' || first == ':') {
      if (first == ':' && json_.values > 0) --json_.values;  // that was a key
      copy(1);
      return after_value && depth_ > 0 && (first == ',' || std::exchange(may_be_key_, false));
    }
    ++json_.values;
    may_be_key_ = first == '"';
    if (first == '[' || first == '{') {
      copy(1);
      return ++depth_ <= kMaxJsonDepth && !after_value;
    }
    if (first == '"') {
      take_string();
    } else {
      take_literal();
    }
    return !after_value && first != '/';  // a comment that is not closed
  }

  void take_string() {
    const size_t size = string_size(rest_);
    const std::string_view inside = rest_.substr(1, size - 2);
    const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '\\'; };
    const size_t number = strings_++;
    if (size < kLong || !std::ranges::all_of(inside, is_plain)) return copy(size);
    json_.lifted[number] = inside;
    copy(1);
    jump(inside.size());
    copy(1);
  }

  void take_literal() {
    constexpr CharacterSet kEnds(" \t\r\n,:[]{}\"/\xC2");
    constexpr size_t kLongestNumber = 2000;  // a double can be written out in full in fewer
    const std::string_view token = rest_.substr(0, kEnds.find_in(rest_.substr(0, kLongestNumber + 1), 1));
    if (token.size() > kLongestNumber) {
      refuse("line {}: {} is longer than the limit of {} characters for a number; put text in double quotes",
             1 + std::count(whole_.data(), rest_.data(), '\n'), in_quotes(token), kLongestNumber);
    }
    const size_t start = json_.text.size();
    const size_t point = token.find('.');
    const bool before = point != token.npos && point > 0 && is_digit(token[point - 1]);
    const bool after = point != token.npos && point + 1 < token.size() && is_digit(token[point + 1]);
    const size_t head = before == after ? token.size() : point + (before ? 1 : 0);
    copy(head);
    if (before != after) {
      json_.text += '0';
      jump(0);
      copy(token.size() - head);
    }
    if (token == "True" || token == "False") json_.text[start] = token == "True" ? 't' : 'f';
    if (token.size() > 1 && token[0] == '+' && (is_digit(token[1]) || token[1] == '.')) json_.text[start] = ' ';
  }

  void skip_blanks() {
    constexpr std::string_view kNoBreakSpace = "\u00A0";
    size_t size = 0;
    while (size < rest_.size()) {
      const std::string_view here = rest_.substr(size);
      const size_t more = is_blank(here[0]) ? 1 : here.starts_with(kNoBreakSpace) ? 2 : comment_size(here);
      if (more == 0) break;
      size += more;
    }
    skip(size);
  }

  void skip(size_t size) {
    if (size == 0) return;
    const size_t kept = size < kLong ? size : 1;
    json_.text.append(kept, ' ');
    rest_.remove_prefix(kept);
    if (kept < size) jump(size - kept);
  }

  void copy(size_t size) {
    json_.text += rest_.substr(0, size);
    rest_.remove_prefix(size);
  }

  void jump(size_t size) {
    rest_.remove_prefix(size);
    json_.anchors.emplace_back(json_.text.size(), whole_.size() - rest_.size());
  }

  std::string_view whole_;
  std::string_view rest_;
  StrictJson json_;
  size_t depth_ = 0;
  size_t strings_ = 0;
  size_t comma_ = 0;  // in the new text, if it follows a value and is the last token
  bool after_value_ = false;
  bool may_be_key_ = false;
};

}  // namespace

size_t StrictJson::original_offset(size_t offset) const {
  const auto [here, there] = *(std::ranges::upper_bound(anchors, offset, {}, &std::pair<size_t, size_t>::first) - 1);
  return there + offset - here;
}

StrictJson strict_json(std::string_view text) { return Respeller(text).read(); }

}  // namespace fecsim::text
