// The JSON that commands print. A figure that is unknown is null, and an integer above 2^53 is a decimal string,
// since many readers would round it.
#pragma once

#include <gmpxx.h>

#include <concepts>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <variant>
#include <vector>

namespace fecsim {

class JsonOutput {
 public:
  JsonOutput() = default;                       // null
  JsonOutput(double number) : node_(number) {}  // null unless finite
  JsonOutput(const std::string& text) : node_(text) {}
  JsonOutput(std::integral auto number) : node_(exact(number)) {}
  JsonOutput(const mpz_class& count) : node_(count.fits_ulong_p() ? exact(count.get_ui()) : Node(count.get_str())) {}
  template <class T>
  JsonOutput(const std::optional<T>& value) : JsonOutput(value ? JsonOutput(*value) : JsonOutput()) {}
  template <class... Kinds>
  JsonOutput(const std::variant<Kinds...>& value)
      : JsonOutput(std::visit([](const auto& kind) { return JsonOutput(kind); }, value)) {}
  template <class T>
  JsonOutput(const std::vector<T>& values) : JsonOutput(array(values)) {}
  // From sizes, such as degrees or weights, to what is known of each.
  template <class T>
  JsonOutput(const std::map<size_t, T>& values) : node_(Node::object()) {
    for (const auto& [size, value] : values) set(std::to_string(size), value);
  }

  static JsonOutput object(std::initializer_list<std::pair<const char*, JsonOutput>> members = {}) {
    JsonOutput all = of(Node::object());
    for (const auto& [key, value] : members) all.set(key, value);
    return all;
  }
  static JsonOutput array() { return of(Node::array()); }
  static JsonOutput array(const auto& values) {
    JsonOutput all = array();
    for (const auto& value : values) all.append(value);
    return all;
  }
  // What `json` spells, or the text itself if it is not JSON.
  static JsonOutput embed(const std::string& json) {
    constexpr int kMaxDepth = 256;  // printing recurses
    bool too_deep = false;
    const auto keep = [&](int depth, Node::parse_event_t /*event*/, Node& node) {
      if (node.is_number_unsigned()) node = exact(node.get<uint64_t>());
      too_deep |= depth > kMaxDepth;
      return depth <= kMaxDepth;
    };
    Node node = Node::parse(json, keep, /*allow_exceptions=*/false, /*ignore_comments=*/true);
    return too_deep || node.is_discarded() ? JsonOutput(json) : of(std::move(node));
  }

  // Keys keep the order in which they are set.
  JsonOutput& set(const std::string& key, JsonOutput value) {
    node_[key] = std::move(value.node_);
    return *this;
  }
  void append(JsonOutput value) { node_.push_back(std::move(value.node_)); }

  // One line of printable ASCII.
  std::string text() const { return node_.dump(-1, ' ', /*ensure_ascii=*/true, Node::error_handler_t::replace); }

 private:
  using Node = nlohmann::ordered_json;

  static JsonOutput of(Node node) {
    JsonOutput json;
    json.node_ = std::move(node);
    return json;
  }

  static Node exact(std::integral auto number) {
    constexpr int64_t kLargest = int64_t{1} << 53;
    return std::cmp_greater(+number, kLargest) || std::cmp_less(+number, -kLargest) ? Node(std::to_string(number))
                                                                                    : Node(number);
  }

  Node node_;
};

}  // namespace fecsim
