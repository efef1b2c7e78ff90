#include "sim/text/json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "codes/core/error.hpp"
#include "sim/text/json_spelling.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text.hpp"

namespace fecsim::text {
namespace {

[[noreturn]] void refuse_at(std::string_view text, size_t offset, std::string_view cause) {
  const std::string_view before = text.substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const auto starts_character = [](char byte) { return (byte & 0xC0) != 0x80; };
  refuse("line {}, column {}: {}", 1 + std::ranges::count(before, '\n'),
         1 + std::ranges::count_if(line, starts_character), cause);
}

// The library's message without its preamble, and without the text it quotes, which can be the whole file.
std::string cause_of(std::string_view message, std::string_view rest) {
  const size_t dash = message.find(" - ");
  message.remove_prefix(dash != std::string_view::npos ? dash + 3 : message.find("] ") + 2);
  message = message.substr(0, message.find("; last read"));
  if (message == "invalid literal" && rest.starts_with(';')) return "set values apart by commas, and rows by brackets";
  if (message == "invalid literal" && rest.starts_with("\u201C")) return "these quotes are curly; use straight ones";
  if (message == "invalid literal") return "expected a number, true, false, or text in double quotes";
  if (message.starts_with("unexpected number literal; expected string")) {
    return "expected a key in double quotes; write a decimal comma as a point, and a list in brackets";
  }
  if (message.starts_with("unexpected ") && (message.ends_with("expected ']'") || message.ends_with("expected '}'")) &&
      message.find(" literal;") != std::string_view::npos) {
    return "expected a comma before this value";
  }
  return shortened(message, 120);
}

class TreeBuilder final : public nlohmann::json_sax<nlohmann::json> {
 public:
  TreeBuilder(std::string_view text, const StrictJson& strict, std::string place)
      : text_(text), strict_(strict), place_(std::move(place)) {}

  Json take() {
    ReadingQuota::spend(ReadingQuota::json_values, values_);
    return std::move(root_);
  }

  bool null() override { return add({}); }
  bool boolean(bool value) override { return add({value}); }
  bool number_integer(int64_t value) override { return add_number(std::to_string(value)); }
  bool number_unsigned(uint64_t value) override { return add_number(std::to_string(value)); }
  bool number_float(double, const std::string& text) override { return add_number(text); }
  bool string(std::string& value) override { return add({std::move(value)}); }
  bool binary(binary_t&) override { return false; }
  bool start_object(size_t) override { return open({Json::Object{}}); }
  bool start_array(size_t) override { return open({Json::List{}}); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(std::string& key) override {
    Level& level = levels_.back();
    if (level.keys.size() == kMaxJsonKeys) {
      throw InputError(place(levels_.size() - 1), fmt::format("an object has more than {} keys", kMaxJsonKeys));
    }
    level.key = std::move(key);
    if (!level.keys.insert(lower_case(level.key)).second) {
      throw InputError(place(levels_.size()), fmt::format("{} is given twice; keep one", in_quotes(level.key)));
    }
    return true;
  }

  bool parse_error(size_t position, const std::string&, const nlohmann::json::exception& error) override {
    const size_t offset = std::min(position == 0 ? 0 : position - 1, text_.size());
    refuse_at(text_, offset, cause_of(error.what(), text_.substr(offset)));
  }

 private:
  // A list or object that is still open.
  struct Level {
    Json json;
    std::string key = {};
    std::set<std::string> keys = {};
  };

  std::string place(size_t depth) const {
    std::string place = place_;
    for (const Level& level : std::span(levels_).first(std::min(depth, levels_.size()))) {
      const auto* list = level.json.as<Json::List>();
      place = list ? place_of(place, list->size()) : place_of(place, level.key);
    }
    return place;
  }

  bool add_number(std::string digits) {
    const auto respelt = strict_.respelt.find(numbers_++);
    return add(respelt != strict_.respelt.end() ? respelt->second : Json{Json::Number{std::move(digits)}});
  }

  bool add(Json json) {
    ReadingQuota::require(ReadingQuota::json_values, ++values_);
    if (levels_.empty()) {
      root_ = std::move(json);
    } else if (auto* list = levels_.back().json.as<Json::List>()) {
      list->push_back(std::move(json));
    } else {
      levels_.back().json.as<Json::Object>()->push_back({std::move(levels_.back().key), std::move(json)});
    }
    return true;
  }

  bool open(Json json) {
    if (levels_.size() == kMaxJsonDepth) {
      throw InputError(place(3), fmt::format("lists and objects are nested more than {} deep", kMaxJsonDepth));
    }
    levels_.push_back({std::move(json)});
    return true;
  }

  bool close() {
    Json json = std::move(levels_.back().json);
    levels_.pop_back();
    return add(std::move(json));
  }

  std::string_view text_;
  const StrictJson& strict_;
  std::string place_;
  std::vector<Level> levels_;
  size_t numbers_ = 0;
  size_t values_ = 0;
  Json root_;
};

void write_string(const std::string& value, std::string& text) {
  text += nlohmann::json(value).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

// Stops soon after `text` has `most` bytes.
void write(const Json& json, std::string& text, size_t most) {
  if (const auto* flag = json.as<bool>()) {
    text += *flag ? "true" : "false";
  } else if (const auto* number = json.as<Json::Number>()) {
    text.append(number->text, 0, most);
  } else if (const auto* string = json.as<std::string>()) {
    write_string(string->size() > most ? string->substr(0, most) : *string, text);
  } else if (const auto* list = json.as<Json::List>()) {
    text += '[';
    for (const Json& item : *list) {
      if (text.size() > most) return;
      if (&item != list->data()) text += ',';
      write(item, text, most);
    }
    text += ']';
  } else if (const auto* object = json.as<Json::Object>()) {
    text += '{';
    for (const Member& member : *object) {
      if (text.size() > most) return;
      if (&member != object->data()) text += ',';
      write_string(member.key.substr(0, most), text);
      text += ':';
      write(member.value, text, most);
    }
    text += '}';
  } else {
    text += "null";
  }
}

}  // namespace

const Json* Json::find(std::string_view name) const {
  for (const Member& member : std::get<Object>(content)) {
    if (member.key.size() == name.size() && lower_case(member.key) == name) return &member.value;
  }
  return nullptr;
}

Json* Json::find(std::string_view name) { return const_cast<Json*>(std::as_const(*this).find(name)); }

void Json::set(const std::string& name, Json value) {
  if (Json* old = find(name)) {
    *old = std::move(value);
  } else {
    std::get<Object>(content).push_back({name, std::move(value)});
  }
}

Json parse_json(std::string_view text, const std::string& place) {
  return at_place(place, [&] {
    if (trimmed(text).empty()) refuse("there is no text; expected JSON");
    // The library would take it for the end, and ignore the rest.
    if (const size_t nul = text.find('\0'); nul != std::string_view::npos) refuse_at(text, nul, "unexpected NUL");
    const StrictJson strict = strict_json(text);
    TreeBuilder builder(text, strict, place);
    nlohmann::json::sax_parse(strict.text.begin(), strict.text.end(), &builder, nlohmann::json::input_format_t::json,
                              /*strict=*/true, /*ignore_comments=*/true);
    return builder.take();
  });
}

std::string to_text(const Json& json) {
  std::string text;
  write(json, text, std::string::npos);
  return text;
}

std::string shown(const Json& json) {
  std::string text;
  write(json, text, 100);
  return shortened(text);
}

}  // namespace fecsim::text
