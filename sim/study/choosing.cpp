#include "sim/study/choosing.hpp"

#include "channels/units.hpp"
#include "codes/bounds/bracketed.hpp"
#include "codes/core/stop.hpp"
#include "sim/engine/workers.hpp"

namespace fecsim {
namespace {

Goals goals_of(const Requirement& requirement) {
  Goals goals{{requirement.measure, requirement.target}};
  if (const std::optional<double>& most = requirement.most_undetected) {
    double& goal = goals.try_emplace(kUndetectedErrors, *most).first->second;
    goal = std::min(goal, *most);
  }
  return goals;
}

size_t bits_of(const Choice& choice) { return choice.candidate.bits(); }

class Chooser {
 public:
  Chooser(const Requirement& requirement, const Effort& effort)
      : requirement_(requirement),
        effort_(effort),
        candidates_(requirement.bits, requirement.channel),
        judge_(goals_of(requirement), candidates_) {}

  Choices choose() {
    const double start = now();
    find_limits();
    const std::vector<Way> without_formula = climb_by_formula();
    // Against flipped bits alone, the codes that have formulas are seldom beaten.
    if (requirement_.may_end_early && !meeting_.empty() && stronger_decoder() == "ml")
      effort_.deadline = std::min(effort_.deadline, start + 4 + static_cast<double>(requirement_.bits) / 1500);
    std::multimap<size_t, Step> contenders;  // by length
    for (const Way& way : without_formula) {
      const Step step =
          climb(way, longest_to_win(), [&](Choice& choice) { return judge(choice, &Judge::at_a_glance, effort_); });
      if (step.verdict == Verdict::open) contenders.emplace(bits_of(step.choice), step);
    }
    while (!contenders.empty() && contenders.begin()->first < shortest_)
      settle(contenders.extract(contenders.begin()).mapped(), contenders);

    constexpr size_t kMostCodes = 12;
    std::erase_if(found_.undecided, [&](const Choice& choice) { return bits_of(choice) >= shortest_; });
    for (const auto& kept : meeting_) found_.codes.push_back(kept.second);
    std::ranges::stable_sort(found_.codes, {}, bits_of);
    found_.codes.resize(std::min(found_.codes.size(), kMostCodes));
    for (Choice& choice : found_.codes) judge_.add_other_rates(choice);
    return std::move(found_);
  }

 private:
  struct Way {
    size_t ladder;
    Form form = {};
    auto operator<=>(const Way&) const = default;
  };
  // The first rung of a way that does not miss. It is said to miss if it is too long.
  struct Step {
    Way way;
    size_t rung;
    Verdict verdict = Verdict::misses;
    Choice choice = {};
  };

  // A channel that acts on whole symbols is another channel for each alphabet, so it gets no limits. Nor does
  // one that hits groups of bits, on which larger symbols beat the bounds on binary codes.
  void find_limits() {
    const std::shared_ptr<const Channel> on_bytes = candidates_.channel_for({.q = 256, .n = kMaxLength / 8, .k = 1});
    const NoiseLaw law = on_bytes ? on_bytes->law() : NoiseLaw();
    const auto* hits = std::get_if<IndependentHits>(&law);
    const bool is_on_symbols = hits != nullptr ? !hits->on_bits : std::holds_alternative<FixedHits>(law);
    if (is_on_symbols || unit_bits_of(law) > 0 || requirement_.measure == kUndetectedErrors) return;
    // A wrong message has at least one wrong bit.
    const bool is_of_words = requirement_.measure == kWordErrors || requirement_.measure == kMessageErrors;
    const double wer = requirement_.target * static_cast<double>(is_of_words ? 1 : requirement_.bits);
    const ShortestLengths limits = shortest_lengths(
        requirement_.bits, wer, [&](size_t n) { return candidates_.channel_for({.n = n, .k = requirement_.bits}); });
    too_short_ = limits.converse.value_or(1) - 1;
    if (is_of_words) found_.limits = limits;
  }

  // Returns the ways that are left to simulation: first the families that have no formula, as the likelier to win.
  std::vector<Way> climb_by_formula() {
    std::vector<Way> families;
    std::vector<Way> decoders;
    for (size_t ladder = 0; ladder < candidates_.ladders().size(); ++ladder) {
      const Step step = climb({ladder}, longest_to_list(), [&](Choice& choice) { return judge_.by_formula(choice); });
      if (step.verdict == Verdict::open) families.push_back({ladder});
      const std::optional<Candidate> sample = candidates_.at(ladder, std::max<size_t>(step.rung, 1) - 1);
      if (step.verdict == Verdict::open || !sample || sample->shape.q != 2 || sample->is_on_a_graph) continue;
      try_extended(ladder, step.rung);
      // The other two never declare a failure.
      if (stronger_decoder() == "erasure" || !requirement_.most_undetected)
        decoders.push_back({ladder, {.decoder = stronger_decoder()}});
    }
    std::erase_if(meeting_, [&](const auto& kept) { return bits_of(kept.second) > longest_to_list(); });
    families.insert(families.end(), decoders.begin(), decoders.end());
    return families;
  }

  // One that any short binary code has, and that makes more of this channel than bounded decoding does.
  std::string stronger_decoder() const {
    const std::shared_ptr<const Channel> channel = candidates_.channel_for({.n = kMaxLength, .k = requirement_.bits});
    if (channel->worst_damage().errors == 0) return "erasure";
    return channel->gives_soft_values() ? "osd" : "ml";
  }

  Step climb(const Way& way, size_t longest, const std::function<Verdict(Choice&)>& verdict_on) {
    std::map<size_t, Step> not_missing;
    std::optional<size_t> first_built;
    const size_t rung = first_failure_near(0, candidates_.ladders()[way.ladder].size() - 1, [&](size_t at) {
      const std::optional<Candidate> candidate =
          is_out_of_time() ? std::nullopt : candidates_.at(way.ladder, at, way.form);
      // A family refuses codes that are too short for the message, and then those that are too long.
      if (!candidate) return found_.is_complete && (!first_built || at < *first_built);
      first_built = std::min(at, first_built.value_or(at));
      if (!fits(*candidate, way.form, longest)) return false;
      Step step{way, at, Verdict::misses, {*candidate}};
      if (candidate->bits() > too_short_) step.verdict = verdict_on(step.choice);
      if (step.verdict != Verdict::misses) not_missing.emplace(at, step);
      return step.verdict == Verdict::misses;
    });
    const auto meeting =
        std::ranges::find(not_missing, Verdict::meets, [](const auto& step) { return step.second.verdict; });
    if (meeting != not_missing.end()) keep(way, meeting->second.choice);
    return not_missing.empty() ? Step{way, rung} : not_missing.begin()->second;
  }

  // A parity bit corrects no more errors. It may detect enough, or fill one more erasure, to let a weaker code serve.
  void try_extended(size_t ladder, size_t first_enough) {
    std::optional<Choice> shortest;
    for (size_t rung = std::min(first_enough + 1, candidates_.ladders()[ladder].size());
         rung-- > 0 && !is_out_of_time();) {
      const std::optional<Candidate> candidate = candidates_.at(ladder, rung, {.extended = true});
      Choice choice{candidate.value_or(Candidate{})};
      if (candidate && fits(*candidate, {}, longest_to_list()) && judge_.by_formula(choice) == Verdict::meets) {
        shortest = choice;
      } else if (rung < first_enough) {
        break;
      }
    }
    if (shortest) keep({ladder, {.extended = true}}, *shortest);
  }

  // It gets half of the time that is left, if others are waiting. After a miss the next rung takes its place.
  void settle(Step step, std::multimap<size_t, Step>& waiting) {
    Effort effort = effort_;
    if (!waiting.empty() && waiting.begin()->first < shortest_) effort.deadline = (now() + effort.deadline) / 2;
    const Verdict verdict = is_out_of_time() ? Verdict::open : judge(step.choice, &Judge::by_simulation, effort);
    if (verdict == Verdict::meets) keep(step.way, step.choice);
    if (verdict == Verdict::open) found_.undecided.push_back(step.choice);
    if (verdict != Verdict::misses || ++step.rung == candidates_.ladders()[step.way.ladder].size()) return;
    const std::optional<Candidate> next = candidates_.at(step.way.ladder, step.rung, step.way.form);
    if (next && fits(*next, step.way.form, longest_to_win()))
      waiting.emplace(next->bits(), Step{step.way, step.rung, Verdict::open, {*next}});
  }

  Verdict judge(Choice& choice, Verdict (Judge::*simulate)(Choice&, const Effort&) const, const Effort& effort) {
    const Verdict verdict = judge_.by_formula(choice);
    return verdict == Verdict::open ? (judge_.*simulate)(choice, effort) : verdict;
  }

  bool fits(const Candidate& candidate, const Form& form, size_t longest) const {
    const Shape& shape = candidate.shape;
    const bool is_quick =
        form.decoder.empty() || (form.decoder == "ml" ? std::min(shape.k, shape.n - shape.k) <= 16 : shape.n <= 256);
    return is_quick && candidate.bits() <= longest &&
           candidate.bits() - candidate.message_bits() <= requirement_.most_checks.value_or(SIZE_MAX);
  }

  // A runner-up may have about twice the checks of the best. Only a code that could win is worth simulating.
  size_t longest_to_list() const { return meeting_.empty() ? SIZE_MAX : 2 * shortest_ - requirement_.bits + 16; }
  size_t longest_to_win() const { return shortest_ - 1; }

  bool is_out_of_time() {
    check_for_stop();
    found_.is_complete = found_.is_complete && now() < effort_.deadline;
    return !found_.is_complete;
  }

  // It replaces a longer one of the same way.
  void keep(const Way& way, const Choice& choice) {
    meeting_.insert_or_assign(way, choice);
    shortest_ = std::min(shortest_, bits_of(choice));
  }

  const Requirement& requirement_;
  Effort effort_;
  Candidates candidates_;
  Judge judge_;
  std::map<Way, Choice> meeting_;
  Choices found_;
  size_t too_short_ = 0;  // for any code
  size_t shortest_ = SIZE_MAX;
};

}  // namespace

Choices choose_codes(const Requirement& requirement, const Effort& effort) {
  return Chooser(requirement, effort).choose();
}

}  // namespace fecsim
