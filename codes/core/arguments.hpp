// The values given for a description's parameters, already checked for kind and range.
#pragma once

#include <initializer_list>
#include <map>

#include "codes/core/error.hpp"
#include "codes/core/parameter.hpp"

namespace fecsim {

class Arguments {
 public:
  // `place` is where the user wrote them, such as "codes[1]".
  explicit Arguments(std::string place = "") : place_(std::move(place)) {}

  // A family also sets what it derives, so that the results record it and two spellings of one code are equal.
  void set(const std::string& name, Value value);
  void erase(const std::string& name) { values_.erase(name); }
  bool has(const std::string& name) const { return values_.contains(name); }
  // Refuses a name that has no value.
  const Value& value(const std::string& name) const;

  bool flag(const std::string& name) const { return std::get<bool>(value(name)); }
  int64_t integer(const std::string& name) const { return std::get<int64_t>(value(name)); }
  // An integer whose range has no negative values.
  size_t count(const std::string& name) const { return static_cast<size_t>(integer(name)); }
  // The same, after setting it to `derived` if it was left out.
  size_t count_or(const std::string& name, size_t derived);
  double real(const std::string& name) const { return std::get<double>(value(name)); }
  const std::string& text(const std::string& name) const { return std::get<std::string>(value(name)); }
  const Matrix& matrix(const std::string& name) const { return std::get<Matrix>(value(name)); }
  const Integers& integers(const std::string& name) const { return std::get<Integers>(value(name)); }
  const Coefficients& polynomial(const std::string& name) const { return std::get<Coefficients>(value(name)); }
  const Part& part(const std::string& name) const { return std::get<Part>(value(name)); }
  const Parts& parts(const std::string& name) const { return std::get<Parts>(value(name)); }
  const Reals& reals(const std::string& name) const { return std::get<Reals>(value(name)); }
  const RealRows& real_rows(const std::string& name) const { return std::get<RealRows>(value(name)); }
  const Stages& stages(const std::string& name) const { return std::get<Stages>(value(name)); }

  // Which of these was given; refuses none or several.
  std::string one_of(std::initializer_list<const char*> names) const;

  const std::string& place() const { return place_; }
  std::string place_of(const std::string& name) const { return place_.empty() ? name : place_ + "." + name; }

  template <class... Values>
  [[noreturn]] void refuse(const std::string& name, fmt::format_string<Values...> cause, Values&&... values) const {
    throw InputError(place_of(name), fmt::format(cause, std::forward<Values>(values)...));
  }

 private:
  std::string place_;
  std::map<std::string, Value> values_;
};

}  // namespace fecsim
