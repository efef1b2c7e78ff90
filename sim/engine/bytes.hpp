// Plain values as bytes, for ranks of one program to exchange.
#pragma once

#include <cstring>
#include <string>
#include <string_view>
#include <vector>

namespace fecsim {

template <class Value>
std::string pack(const std::vector<Value>& values) {
  static_assert(std::is_trivially_copyable_v<Value>);
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)};
}

template <class Value>
std::vector<Value> unpack(std::string_view bytes) {
  std::vector<Value> values(bytes.size() / sizeof(Value));
  if (!values.empty()) std::memcpy(values.data(), bytes.data(), values.size() * sizeof(Value));
  return values;
}

}  // namespace fecsim
