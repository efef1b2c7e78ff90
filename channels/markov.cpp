// A hidden Markov chain of any number of states, each with its own probability of a hit.
#include "channels/bit_channel.hpp"
#include "channels/stochastic_matrix.hpp"
#include "channels/units.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {
namespace {

// A choice of state is a run of coin tosses: each takes its share of the lanes that the earlier ones left.
struct Toss {
  size_t state;
  double p;
};
using Choice = std::vector<Toss>;

// The rarest state goes first, so its probability keeps every digit. The last toss is certain.
Choice choice_of(const Reals& law) {
  Choice choice;
  for (size_t state = 0; state < law.size(); ++state) {
    if (law[state] > 0) choice.push_back({state, law[state]});
  }
  std::ranges::sort(choice, {}, [](const Toss& toss) { return std::pair(toss.p, toss.state); });
  double left = 0;
  for (auto toss = choice.rbegin(); toss != choice.rend(); ++toss) {
    left += toss->p;
    toss->p /= left;
  }
  return choice;
}

class Markov : public BitChannel {
 public:
  Markov(const Link& link, const RealRows& transitions, const Arguments& arguments)
      : BitChannel(link, hit_from(arguments), arguments),
        law_{.transitions = {},
             .stationary = at_place(arguments.place_of("transitions"), [&] { return stationary_law(transitions); }),
             .p_hit = arguments.reals("p"),
             .erases = erases()},
        start_(choice_of(law_.stationary)) {
    for (size_t state = 0; state < transitions.size(); ++state) {
      law_.transitions.insert(law_.transitions.end(), transitions[state].begin(), transitions[state].end());
      const Choice& move = moves_.emplace_back(choice_of(transitions[state]));
      draws_.push_back(law_.p_hit[state]);
      for (size_t i = 0; i + 1 < move.size(); ++i) draws_.push_back(move[i].p);
    }
  }

  NoiseLaw law() const override { return law_; }

 private:
  // Each state has a row of the lanes that are in it. What every state would do is drawn for many bits at once.
  void flip_hits(Rows bits, RandomStream& random) const override {
    const size_t bits_at_once = std::clamp<size_t>(4096 / draws_.size(), 1, 64);
    Scratch scratch;
    const Rows drawn = scratch.rows(draws_.size() * bits_at_once);
    Rows now = scratch.zero_rows(moves_.size());
    Rows next = scratch.zero_rows(moves_.size());
    Row open = Row::filled(true);
    for (const Toss& toss : start_) {
      random.draw(toss.p, now.subspan(toss.state, 1));
      now[toss.state] &= open;
      open ^= now[toss.state];
    }
    for (size_t first = 0; first < bits.size(); first += bits_at_once) {
      const size_t count = std::min(bits_at_once, bits.size() - first);
      for (size_t j = 0; j < draws_.size(); ++j) random.draw(draws_[j], drawn.subspan(j * count, count));
      for (size_t i = 0; i < count; ++i) {
        bits[first + i] ^= step(drawn.subspan(i), count, now, next);
        std::swap(now, next);
      }
    }
  }

  // Moves every lane from `now` to `next`, and returns the hits. This bit's draws are `stride` rows apart.
  Row step(ConstRows drawn, size_t stride, Rows now, Rows next) const {
    Row hits{};
    size_t index = 0;
    for (size_t state = 0; state < moves_.size(); ++state) {
      const Choice& move = moves_[state];
      Row open = std::exchange(now[state], Row{});
      hits |= open & drawn[stride * index++];
      for (size_t i = 0; i + 1 < move.size(); ++i) {
        const Row taken = open & drawn[stride * index++];
        next[move[i].state] |= taken;
        open ^= taken;
      }
      next[move.back().state] |= open;
    }
    return hits;
  }

  size_t longest_span() const override {
    const auto can_hit = [&](const Toss& toss) { return law_.p_hit[toss.state] > 0; };
    return std::ranges::any_of(start_, can_hit) ? bits_per_trial() : 0;
  }

  MarkovHits law_;
  Choice start_;
  std::vector<Choice> moves_;
  Reals draws_;  // state by state: its hit, and then its uncertain tosses
};

std::unique_ptr<Channel> make_markov(const Link& link, Arguments& arguments) {
  const RealRows& given = arguments.real_rows("transitions");
  if (given[0].size() != given.size()) {
    arguments.refuse("transitions", "{} rows of {} are not square; give a row and a column for each state",
                     given.size(), given[0].size());
  }
  if (arguments.reals("p").size() != given.size()) {
    arguments.refuse("p", "there are {} states and {} probabilities; give one for each state", given.size(),
                     arguments.reals("p").size());
  }
  return std::make_unique<Markov>(link, stochastic_rows(arguments, "transitions"), arguments);
}

}  // namespace

ChannelFamily markov_family() {
  return with_unit(
      "bit",
      {{.name = "markov",
        .summary = "Any number of states: each unit is hit with its state's probability, and then the state moves.",
        .parameters = {Parameter::probability_rows("transitions", "row i holds the moves from state i"),
                       Parameter::probabilities("p", "hit probability in each state"), BitChannel::erase_parameter()},
        .example = R"({"type": "markov", "transitions": [[0.99, 0, 0.01], [0, 0.9, 0.1], [0.2, 0.3, 0.5]], )"
                   R"("p": [0, 0, 1]})"},
       make_markov});
}

}  // namespace fecsim
