#include "sim/cli/output/json.hpp"

#include <nlohmann/json.hpp>

namespace fecsim {
namespace {

using Node = nlohmann::ordered_json;

constexpr int64_t kLargestExact = int64_t{1} << 53;
constexpr int kMaxDepth = 256;  // printing recurses

template <class Integer>
Node exact(Integer number) {
  if (std::cmp_greater(number, kLargestExact) || std::cmp_less(number, -kLargestExact)) return std::to_string(number);
  return number;
}

}  // namespace

Json::Json() : value_(std::make_unique<Node>()) {}
Json::Json(double number) : value_(std::make_unique<Node>(number)) {}
Json::Json(const std::string& text) : value_(std::make_unique<Node>(text)) {}
Json::Json(Json&&) noexcept = default;
Json::~Json() = default;

void Json::assign(bool flag) { *value_ = flag; }
void Json::assign(int64_t number) { *value_ = exact(number); }
void Json::assign(uint64_t number) { *value_ = exact(number); }

Json Json::object() {
  Json empty;
  *empty.value_ = Node::object();
  return empty;
}

Json Json::array() {
  Json empty;
  *empty.value_ = Node::array();
  return empty;
}

Json Json::embed(const std::string& json) {
  bool too_deep = false;
  const auto keep = [&](int depth, Node::parse_event_t /*event*/, Node& node) {
    if (node.is_number_unsigned()) node = exact(node.get<uint64_t>());
    too_deep |= depth > kMaxDepth;
    return depth <= kMaxDepth;
  };
  Json embedded;
  *embedded.value_ = Node::parse(json, keep, /*allow_exceptions=*/false, /*ignore_comments=*/true);
  if (too_deep || embedded.value_->is_discarded()) *embedded.value_ = json;
  return embedded;
}

Json& Json::set(const std::string& key, Json value) {
  (*value_)[key] = std::move(*value.value_);
  return *this;
}

void Json::append(Json value) { value_->push_back(std::move(*value.value_)); }

std::string Json::text() const { return value_->dump(-1, ' ', /*ensure_ascii=*/true, Node::error_handler_t::replace); }

}  // namespace fecsim
