// Telling what users have added to a results file from what fecsim wrote, and keeping it.
#pragma once

#include <map>

#include "sim/results/tree.hpp"

namespace fecsim {

// The root's attribute that lists the paths of what fecsim wrote, one a line, as in "/curve/wer" and "/curve@label".
inline constexpr const char* kOwnPaths = "own_paths";

inline bool is_number_of_curve(const std::string& name) {
  return name.find_first_not_of("0123456789") == std::string::npos;
}

// Every curve has the same path, whatever its number.
std::string path_of_member(const std::string& group, const std::string& name);
inline std::string path_of_attribute(const std::string& owner, const std::string& name) { return owner + "@" + name; }

class OwnPaths {
 public:
  explicit OwnPaths(const Group& root);
  bool contains(const std::string& path, bool has_description = false);

 private:
  bool is_listed_;
  std::map<std::string, bool> known_;
};

// Gives `to` and the groups in it the additions of their namesakes in `from`. One whose name is now taken gets "_user"
// after it. Curves are left out, since their numbers can change.
void carry_additions(const Group& from, Group& to);

bool has_additions(const Group& group);

}  // namespace fecsim
