#include "codes/core/arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace fecsim {

void Arguments::set(const std::string& name, Value value) {
  defaults_.erase(name);
  values_.insert_or_assign(name, std::move(value));
}

void Arguments::set_default(const std::string& name, Value value) {
  set(name, std::move(value));
  defaults_.insert(name);
}

const Value& Arguments::value(const std::string& name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) throw InputError(place_, fmt::format("\"{}\" is missing", name));
  return found->second;
}

size_t Arguments::count_or(const std::string& name, size_t derived) {
  if (!has(name)) set(name, static_cast<int64_t>(derived));
  return count(name);
}

std::string Arguments::one_of(std::initializer_list<const char*> names) const {
  std::vector<std::string> given;
  for (const char* name : names) {
    if (has(name)) given.emplace_back(name);
  }
  if (given.empty())
    throw InputError(place_, fmt::format("give \"{}\"", fmt::join(names.begin(), names.end(), "\" or \"")));
  if (given.size() > 1) refuse(given[1], R"(give "{}" or "{}", not both)", given[0], given[1]);
  return given[0];
}

void Arguments::throw_refusal(const std::string& name, const std::string& cause) const {
  throw InputError(place_of(name), cause);
}

}  // namespace fecsim
