#include "sim/results/additions.hpp"

#include <regex>
#include <sstream>

namespace fecsim {
namespace {

constexpr const char* kCurvePath = "/curve";

// All that releases wrote before they listed it.
bool is_older_own_path(const std::string& path) {
  constexpr size_t kLongest = 100;
  static const std::regex pattern(
      "@(format|format_version|name|experiment|seed|confidence|stream_version|limits_version|version|created|shard|"
      "shard_count|merged_shards|merged_parts)|/bounds(/asymptotic(/q[0-9]+.*)?)?|/curves|/curve|"
      "/curve@(label|code_label|channel_label|code|channel|channel_type|decoder|method|q|n|k|rate|metric|t|"
      "words_per_trial|x_name|x_label|on_failure|d|designed_distance|independent_trials|distinct_trials|absent|"
      "rate_per_use|shannon_limit|threshold|soft|bits_per_symbol|d_(gilbert|hamming|plotkin|elias|lp|singleton))|"
      "/curve/(x|trials|words|word_errors|failures|message_errors|bits|bit_errors|symbols|symbol_errors|seconds|"
      "stop_reason|widest_stratum|capacity|capacity_error|doubt|replicates|decodes|ways_of_failing|"
      "[wbsfu]er(_lo|_hi|_exact|_unreliable)?|limits|(state|histograms|failures_kept)(/[^@]*)?)");
  return path.size() < kLongest && std::regex_match(path, pattern);
}

bool holds_member(const Group& group, const std::string& name) {
  return find_named(group.datasets, name) != nullptr || group.group(name) != nullptr || group.was_added(name);
}

}  // namespace

std::string path_of_member(const std::string& group, const std::string& name) {
  if (is_number_of_curve(name) && (group == "/curves" || group == "/retired")) return kCurvePath;
  return group.empty() && name == "curve" ? "//curve" : group + "/" + name;
}

OwnPaths::OwnPaths(const Group& root) : is_listed_(root.attribute<std::string>(kOwnPaths) != nullptr) {
  std::istringstream list(root.text(kOwnPaths));
  for (std::string path; std::getline(list, path);) known_[path] = true;
}

bool OwnPaths::contains(const std::string& path, bool has_description) {
  if (is_listed_) return known_.contains(path);
  if (has_description && (path.starts_with("/curve/mean_") || path.starts_with("/curve/limits/"))) return true;
  if (!known_.contains(path)) known_[path] = is_older_own_path(path);
  return known_[path];
}

void carry_additions(const Group& from, Group& to) {
  for (Addition addition : from.additions) {
    if (addition.attribute.empty()) {
      while (holds_member(to, addition.member)) addition.member += "_user";
    } else if (addition.member.empty()) {
      while (find_named(to.attributes, addition.attribute) != nullptr || to.was_added("", addition.attribute))
        addition.attribute += "_user";
    }
    to.additions.push_back(std::move(addition));
  }
  if (from.name == "curves" || from.name == "retired") return;
  for (const Group& child : from.groups) {
    if (has_additions(child)) carry_additions(child, to.subgroup(child.name));
  }
}

bool has_additions(const Group& group) {
  return !group.additions.empty() || std::ranges::any_of(group.groups, has_additions);
}

}  // namespace fecsim
