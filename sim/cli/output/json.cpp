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

JsonOutput::JsonOutput() : value_(std::make_unique<Node>()) {}
JsonOutput::JsonOutput(double number) : value_(std::make_unique<Node>(number)) {}
JsonOutput::JsonOutput(const std::string& text) : value_(std::make_unique<Node>(text)) {}
JsonOutput::JsonOutput(JsonOutput&&) noexcept = default;
JsonOutput::~JsonOutput() = default;

void JsonOutput::assign(bool flag) { *value_ = flag; }
void JsonOutput::assign(int64_t number) { *value_ = exact(number); }
void JsonOutput::assign(uint64_t number) { *value_ = exact(number); }

JsonOutput JsonOutput::object() {
  JsonOutput empty;
  *empty.value_ = Node::object();
  return empty;
}

JsonOutput JsonOutput::array() {
  JsonOutput empty;
  *empty.value_ = Node::array();
  return empty;
}

JsonOutput JsonOutput::embed(const std::string& json) {
  bool too_deep = false;
  const auto keep = [&](int depth, Node::parse_event_t /*event*/, Node& node) {
    if (node.is_number_unsigned()) node = exact(node.get<uint64_t>());
    too_deep |= depth > kMaxDepth;
    return depth <= kMaxDepth;
  };
  JsonOutput embedded;
  *embedded.value_ = Node::parse(json, keep, /*allow_exceptions=*/false, /*ignore_comments=*/true);
  if (too_deep || embedded.value_->is_discarded()) *embedded.value_ = json;
  return embedded;
}

JsonOutput& JsonOutput::set(const std::string& key, JsonOutput value) {
  (*value_)[key] = std::move(*value.value_);
  return *this;
}

void JsonOutput::append(JsonOutput value) { value_->push_back(std::move(*value.value_)); }

std::string JsonOutput::text() const {
  return value_->dump(-1, ' ', /*ensure_ascii=*/true, Node::error_handler_t::replace);
}

}  // namespace fecsim
