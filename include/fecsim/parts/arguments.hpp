// The values given for a description's parameters, already checked for kind and range.
#pragma once

#include <fmt/format.h>

#include <initializer_list>
#include <map>
#include <set>
#include <stdexcept>

#include "fecsim/parts/parameter.hpp"

namespace fecsim {

namespace detail {

// What a code's defaults may depend on, of the channel that it is sent over.
struct ChannelHints {
  size_t bits_per_symbol = 1;
  bool has_memory = false;

  friend auto operator<=>(const ChannelHints&, const ChannelHints&) = default;
};

}  // namespace detail

class Arguments {
 public:
  // `place` is where the user wrote them, such as "codes[1]".
  explicit Arguments(std::string place = "", const detail::ChannelHints& channel = {})
      : place_(std::move(place)), channel_(channel) {}

  // A family also sets what it derives, so that the results record it and two spellings of one code are equal.
  void set(const std::string& name, detail::Value value);
  // A value that the user did not write, until it is set again.
  void set_default(const std::string& name, detail::Value value);
  bool is_default(const std::string& name) const { return defaults_.contains(name); }
  void erase(const std::string& name) { values_.erase(name); }
  bool has(const std::string& name) const { return values_.contains(name); }
  // Refuses a name that has no value.
  const detail::Value& value(const std::string& name) const;

  bool flag(const std::string& name) const { return std::get<bool>(value(name)); }
  int64_t integer(const std::string& name) const { return std::get<int64_t>(value(name)); }
  // An integer whose range has no negative values.
  size_t count(const std::string& name) const { return static_cast<size_t>(integer(name)); }
  // The same, after setting it to `derived` if it was left out.
  size_t count_or(const std::string& name, size_t derived);
  double real(const std::string& name) const { return std::get<double>(value(name)); }
  const std::string& text(const std::string& name) const { return std::get<std::string>(value(name)); }
  const detail::Texts& texts(const std::string& name) const { return std::get<detail::Texts>(value(name)); }
  const Matrix& matrix(const std::string& name) const { return std::get<Matrix>(value(name)); }
  const detail::GivenChecks& given_checks(const std::string& name) const {
    return std::get<detail::GivenChecks>(value(name));
  }
  const SparseMatrix& sparse_matrix(const std::string& name) const { return given_checks(name).matrix; }
  const detail::Integers& integers(const std::string& name) const { return std::get<detail::Integers>(value(name)); }
  const detail::Coefficients& polynomial(const std::string& name) const {
    return std::get<detail::Coefficients>(value(name));
  }
  const detail::Part& part(const std::string& name) const { return std::get<detail::Part>(value(name)); }
  const detail::Parts& parts(const std::string& name) const { return std::get<detail::Parts>(value(name)); }
  const detail::Reals& reals(const std::string& name) const { return std::get<detail::Reals>(value(name)); }
  const detail::RealRows& real_rows(const std::string& name) const { return std::get<detail::RealRows>(value(name)); }
  const detail::Stages& stages(const std::string& name) const { return std::get<detail::Stages>(value(name)); }

  // Which of these was given; refuses none or several.
  std::string one_of(std::initializer_list<const char*> names) const;

  const detail::ChannelHints& channel() const { return channel_; }
  const std::string& place() const { return place_; }
  std::string place_of(const std::string& name) const { return place_.empty() ? name : place_ + "." + name; }

  template <class... Values>
  [[noreturn]] void refuse(const std::string& name, fmt::format_string<Values...> cause, Values&&... values) const {
    throw_refusal(name, fmt::format(cause, std::forward<Values>(values)...));
  }

 private:
  [[noreturn]] void throw_refusal(const std::string& name, const std::string& cause) const;

  std::string place_;
  detail::ChannelHints channel_;
  std::map<std::string, detail::Value> values_;
  std::set<std::string> defaults_;
};

}  // namespace fecsim
