// The JSON that commands print. A figure that is unknown is null, and an integer above 2^53 is a decimal string,
// since many readers would round it.
#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>

namespace fecsim {

class Json {
 public:
  Json();               // null
  Json(double number);  // null unless finite
  Json(const std::string& text);
  template <std::integral Integer>
  Json(Integer number) : Json() {
    if constexpr (std::same_as<Integer, bool>) {
      assign(number);
    } else {
      assign(std::conditional_t<std::is_signed_v<Integer>, int64_t, uint64_t>{number});
    }
  }
  template <class T>
  Json(const std::optional<T>& value) : Json(value ? Json(*value) : Json()) {}
  Json(Json&&) noexcept;
  ~Json();

  static Json object();
  static Json array();
  static Json array(const auto& values) {
    Json all = array();
    for (const auto& value : values) all.append(value);
    return all;
  }
  // What `json` spells, or the text itself if it is not JSON.
  static Json embed(const std::string& json);

  // Keys keep the order in which they are set.
  Json& set(const std::string& key, Json value);
  void append(Json value);

  // One line of printable ASCII.
  std::string text() const;

 private:
  void assign(bool flag);
  void assign(int64_t number);
  void assign(uint64_t number);

  std::unique_ptr<nlohmann::ordered_json> value_;
};

}  // namespace fecsim
