#include "sim/results/retiring.hpp"

#include "codes/core/error.hpp"
#include "sim/engine/witness.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/results/additions.hpp"
#include "sim/results/format.hpp"
#include "sim/results/marks.hpp"
#include "sim/results/resume.hpp"
#include "sim/text/json.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text.hpp"

namespace fecsim {
namespace {

std::set<const Group*> curves_among(const std::vector<StoredPoint>& points) {
  std::set<const Group*> curves;
  for (const StoredPoint& point : points) curves.insert(point.curve);
  curves.erase(nullptr);
  return curves;
}

// The first value that both record and that differs, or "". A list of numbers is a sweep or a table, and no default.
std::string changed_value(const text::Json& before, const text::Json& now, const std::string& name) {
  const auto* members = before.as<text::Json::Object>();
  const auto* items = before.as<text::Json::List>();
  const auto* new_items = now.as<text::Json::List>();
  std::string change;
  if (members != nullptr && now.as<text::Json::Object>() != nullptr) {
    for (const auto& [key, value] : *members) {
      if (const text::Json* twin = now.find(text::lower_case(key)); twin != nullptr && change.empty())
        change = changed_value(value, *twin, key);
    }
  } else if (items != nullptr && new_items != nullptr) {
    for (size_t i = 0; i < std::min(items->size(), new_items->size()) && change.empty(); ++i) {
      if ((*items)[i].as<text::Json::Object>() != nullptr) change = changed_value((*items)[i], (*new_items)[i], name);
    }
  } else if (items == nullptr && new_items == nullptr && to_text(before) != to_text(now)) {
    change = fmt::format(R"("{}" was {} and is now {})", name, shown(before), shown(now));
  }
  return change;
}

std::string changed_value(const Group& stored, const Curve& curve) {
  for (const auto& [name, now] : {std::pair("code", &curve.codec.json), {"channel", &curve.channel_json}}) {
    if (stored.text(name) == *now) continue;
    const text::ReadingQuota quota;
    std::string change = changed_value(text::parse_json(stored.text(name)), text::parse_json(*now), name);
    if (!change.empty()) return change;
  }
  return "";
}

// A curve whose values the user has edited has no pair, and is found by its label or its place.
void add_redone(const Plan& plan, const Group& results, const Pairing& pairing, const Positions& redo,
                ReasonsToRetire& reasons) {
  const std::set<const Group*> unpaired = curves_among(pairing.left_over);
  const std::span<const Group> stored = curves_of(results);
  for (const size_t index : redo) {
    std::set<const Group*> curves = curves_among(pairing.sources[index]);
    for (const Group* curve : unpaired) {
      if (curves.empty() && curve->text("label") == plan.curves[index].label) curves.insert(curve);
    }
    if (curves.empty() && index < stored.size() && unpaired.contains(&stored[index])) curves.insert(&stored[index]);
    for (const Group* curve : curves) reasons.emplace(curve, "--redo asked for it");
  }
}

void add_outdated(const Plan& plan, const Group& results, const Pairing& pairing, ReasonsToRetire& reasons) {
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    for (const Group* stored : curves_among(pairing.sources[i])) {
      if (const std::string change = changed_value(*stored, plan.curves[i]); !change.empty())
        reasons.emplace(stored, "a default has changed: " + change);
    }
  }
  for (const Group& stored : curves_of(results)) {
    if (const std::string fault = corrected_fault(stored); !fault.empty())
      reasons.emplace(&stored, "a fault has been corrected: " + fault);
  }
}

// Where a default is part of a point's identity, the file's own experiment no longer gives the points that it holds.
void add_orphans(const Plan& plan, const Group& results, const Pairing& pairing, ReasonsToRetire& reasons) {
  std::set<const Group*> orphans = curves_among(pairing.left_over);
  std::erase_if(orphans, [&](const Group* curve) { return reasons.contains(curve); });
  if (orphans.empty()) return;
  const std::set<uint64_t> planned = identities_of(plan);
  Plan today;
  try {
    today = parse_stored_experiment(results.text("experiment"));
  } catch (const InputError&) {
    today = {};  // such as for want of a user's part; its curves are then refused as ones that would be dropped
  }
  for (const Group* stored : orphans) {
    const size_t index = stored - curves_of(results).data();
    const auto has_twin = [&](uint64_t identity) { return planned.contains(identity_with_estimates(identity)); };
    if (std::ranges::any_of(identities_of(*stored), has_twin)) {
      reasons.emplace(stored, R"("on_failure" was "received" and is now "best")");
    } else if (index < today.curves.size() && !has_points_of(*stored, today.curves[index])) {
      const std::string change = changed_value(*stored, today.curves[index]);
      reasons.emplace(stored, "a default has changed" + (change.empty() ? "" : ": " + change));
    }
  }
}

}  // namespace

Continuation::Continuation(Group stored, const Plan& plan, const Positions& redo) : stored_(std::move(stored)) {
  std::ranges::copy(retired_curves_of(stored_), std::back_inserter(retired_));
  const Pairing pairing = pair_points(plan, stored_);
  ReasonsToRetire reasons;
  add_redone(plan, stored_, pairing, redo, reasons);
  add_outdated(plan, stored_, pairing, reasons);
  add_orphans(plan, stored_, pairing, reasons);
  retire(reasons);

  state_ = resume_state(plan, stored_);
  if (reasons = replay(plan); !reasons.empty()) {
    retire(reasons);
    state_ = resume_state(plan, stored_);
  }
  follow_additions(plan);
}

void Continuation::retire(const ReasonsToRetire& reasons) {
  if (reasons.empty()) return;
  std::vector<Group> kept;
  for (Group& curve : stored_.group("curves")->groups) {
    const auto reason = reasons.find(&curve);
    if (reason == reasons.end()) {
      kept.push_back(std::move(curve));
      continue;
    }
    uint64_t number = 0;
    for (const Group& earlier : retired_) number = std::max(number, number_of(earlier) + 1);
    curve.name = fmt::format("{:03}", number);
    // A user's attribute of that name gives way.
    Group added{.additions = std::exchange(curve.additions, {})};
    std::erase_if(curve.attributes, [&](const Attribute& one) { return added.was_added("", one.name); });
    std::erase_if(curve.datasets, [&](const Dataset& one) { return added.was_added(one.name); });
    std::erase_if(curve.groups, [&](const Group& one) { return added.was_added(one.name); });
    curve.attributes.push_back({"reason", reason->second});
    carry_additions(added, curve);
    notes_.push_back(
        fmt::format(R"("{}" is retired, since {}. Its counts stay in /{}/{}, and nothing is added to them)",
                    curve.text("label"), reason->second, kRetired, curve.name));
    retired_.push_back(std::move(curve));
  }
  stored_.group("curves")->groups = std::move(kept);
}

ReasonsToRetire Continuation::replay(const Plan& plan) {
  const Pairing pairing = pair_points(plan, stored_);
  ReasonsToRetire reasons;
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    const Repeat outcome = replay_witnesses(plan.curves[i], state_[i], plan.seed);
    if (outcome == Repeat::unrepeatable) {
      notes_.push_back(fmt::format(R"("{}" gives two answers to one batch, so an edit to its parts cannot be noticed, )"
                                   "and it continues; after an edit, start it again with --redo {}",
                                   plan.curves[i].label, i));
    }
    if (outcome != Repeat::different) continue;
    for (const Group* stored : curves_among(pairing.sources[i]))
      reasons.emplace(stored, "its code, decoder or channel no longer gives the errors that were counted");
  }
  return reasons;
}

// Leaves of the file only what is to be carried over.
void Continuation::follow_additions(const Plan& plan) {
  std::map<uint64_t, std::set<size_t>> holders;
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    for (const Point& point : plan.curves[i].points) holders[point.identity].insert(i);
  }
  ReasonsToRetire gone;
  std::set<size_t> taken;
  for (const Group& stored : curves_of(stored_)) {
    std::set<size_t> heirs;
    for (const uint64_t identity : identities_of(stored))
      heirs.insert(holders[identity].begin(), holders[identity].end());
    const auto heir = std::ranges::find_if(heirs, [&](size_t curve) { return !taken.contains(curve); });
    if (heir != heirs.end()) taken.insert(*heir);
    if (!has_additions(stored)) continue;
    if (heir != heirs.end()) annotated_.emplace(*heir, stored);
    if (heir == heirs.end()) gone.emplace(&stored, "it has notes of its own, and the experiment no longer has it");
  }
  retire(gone);
  if (Group* curves = stored_.group("curves")) curves->groups.clear();
}

void Continuation::carry_into(Group& results) const {
  if (!retired_.empty()) results.groups.push_back({.name = kRetired, .groups = retired_});
  for (const auto& [index, stored] : annotated_) carry_additions(stored, results.group("curves")->groups[index]);
  carry_additions(stored_, results);
}

}  // namespace fecsim
