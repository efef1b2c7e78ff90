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

class JsonOutput {
 public:
  JsonOutput();               // null
  JsonOutput(double number);  // null unless finite
  JsonOutput(const std::string& text);
  template <std::integral Integer>
  JsonOutput(Integer number) : JsonOutput() {
    if constexpr (std::same_as<Integer, bool>) {
      assign(number);
    } else {
      assign(std::conditional_t<std::is_signed_v<Integer>, int64_t, uint64_t>{number});
    }
  }
  template <class T>
  JsonOutput(const std::optional<T>& value) : JsonOutput(value ? JsonOutput(*value) : JsonOutput()) {}
  JsonOutput(JsonOutput&&) noexcept;
  ~JsonOutput();

  static JsonOutput object();
  static JsonOutput array();
  static JsonOutput array(const auto& values) {
    JsonOutput all = array();
    for (const auto& value : values) all.append(value);
    return all;
  }
  // What `json` spells, or the text itself if it is not JSON.
  static JsonOutput embed(const std::string& json);

  // Keys keep the order in which they are set.
  JsonOutput& set(const std::string& key, JsonOutput value);
  void append(JsonOutput value);

  // One line of printable ASCII.
  std::string text() const;

 private:
  void assign(bool flag);
  void assign(int64_t number);
  void assign(uint64_t number);

  std::unique_ptr<nlohmann::ordered_json> value_;
};

}  // namespace fecsim
