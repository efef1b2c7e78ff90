// A JSON tree that keeps the order of keys and the digits of numbers.
#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace fecsim::text {

struct Member;

struct Json {
  struct Number {
    std::string text;
  };
  using List = std::vector<Json>;
  using Object = std::vector<Member>;

  std::variant<std::monostate, bool, Number, std::string, List, Object> content;

  // Null if it is of another kind.
  template <class Kind>
  Kind* as() {
    return std::get_if<Kind>(&content);
  }
  template <class Kind>
  const Kind* as() const {
    return std::get_if<Kind>(&content);
  }

  // The member of an object with this lower-case name, written in any case; or null.
  Json* find(std::string_view name);
  const Json* find(std::string_view name) const;
  // Replaces or appends a member of an object.
  void set(const std::string& name, Json value);
};

struct Member {
  std::string key;
  Json value;
};

// Allows what json_spelling.hpp lists. Refuses repeated keys, and more depth or values than size_limits.hpp allows.
// `place` is that of the whole text.
Json parse_json(std::string_view text, const std::string& place = "");

// With no white space.
std::string to_text(const Json& json);
// Its beginning, for a message.
std::string shown(const Json& json);

}  // namespace fecsim::text
