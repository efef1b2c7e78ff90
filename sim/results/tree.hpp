// The contents of a results file as plain values, so that only hdf5_*.cpp need know the library.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace fecsim {

using Scalar = std::variant<uint64_t, double, std::string>;
using Column = std::variant<std::vector<uint64_t>, std::vector<double>, std::vector<std::string>>;

struct Attribute {
  std::string name;
  Scalar value;
};

struct Dataset {
  std::string name;
  std::string description;
  Column values;

  size_t size() const {
    return std::visit([](const auto& column) { return column.size(); }, values);
  }
  Scalar at(size_t row) const {
    return std::visit([&](const auto& column) { return Scalar(column.at(row)); }, values);
  }
};

// What a user has put into a group of a file. It may be anything that HDF5 can hold, so it is copied and not read.
struct Addition {
  std::string member;     // a dataset or group, or "" for the group itself
  std::string attribute;  // if only this attribute of it was added
  std::function<void(int64_t place, const std::string& name)> copy_to;
};

template <class Named>
const Named* find_named(const std::vector<Named>& all, std::string_view name) {
  const auto found = std::ranges::find(all, name, &Named::name);
  return found == all.end() ? nullptr : &*found;
}

// Each look-up gives null for what is absent, or of another type.
struct Group {
  std::string name = {};
  std::vector<Attribute> attributes = {};
  std::vector<Dataset> datasets = {};
  std::vector<Group> groups = {};
  std::vector<Addition> additions = {};  // those that a tree can hold are also above

  template <class T>
  const T* attribute(std::string_view key) const {
    const Attribute* found = find_named(attributes, key);
    return found ? std::get_if<T>(&found->value) : nullptr;
  }
  template <class T>
  const std::vector<T>* column(std::string_view key) const {
    const Dataset* found = find_named(datasets, key);
    return found ? std::get_if<std::vector<T>>(&found->values) : nullptr;
  }
  const Group* group(std::string_view key) const { return find_named(groups, key); }

  Group* group(std::string_view key) { return const_cast<Group*>(std::as_const(*this).group(key)); }
  // Makes it if it is absent.
  Group& subgroup(const std::string& key) {
    Group* found = group(key);
    return found != nullptr ? *found : groups.emplace_back(Group{.name = key});
  }

  bool was_added(std::string_view member, std::string_view attribute = "") const {
    return std::ranges::any_of(additions,
                               [&](const Addition& one) { return one.member == member && one.attribute == attribute; });
  }

  // A text attribute, or "".
  std::string text(std::string_view key) const {
    const auto* found = attribute<std::string>(key);
    return found ? *found : "";
  }
};

// Adds the dataset whose rows are `value_of` each of `rows`.
template <class Row, class ValueOf>
void add(Group& group, const std::string& name, const std::string& description, const std::vector<Row>& rows,
         const ValueOf& value_of) {
  std::vector<std::decay_t<std::invoke_result_t<ValueOf, const Row&>>> values;
  values.reserve(rows.size());
  for (const Row& row : rows) values.push_back(std::invoke(value_of, row));
  group.datasets.push_back({name, description, std::move(values)});
}

}  // namespace fecsim
