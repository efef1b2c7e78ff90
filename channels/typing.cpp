// The slips of someone who copies a number: wrong symbols, and symbols that change places.
#include "channels/channel.hpp"
#include "channels/symbol_hits.hpp"
#include "codes/core/decimal.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {
namespace {

void swap_symbols(const Batch& words, size_t lane, size_t i, size_t j) {
  const Symbol first = words.symbol(i, lane);
  words.set_symbol(i, lane, words.symbol(j, lane));
  words.set_symbol(j, lane, first);
  if (words.erased.empty() || words.erased[i][lane] == words.erased[j][lane]) return;
  words.erased[i].flip(lane);
  words.erased[j].flip(lane);
}

class Typing : public Channel {
 public:
  Typing(const Shape& shape, const Arguments& arguments)
      : keys_(is_decimal(shape) ? kDecimalDigits : shape.q),
        length_(shape.trial_length()),
        p_substitute_(arguments.real("p_substitute")),
        p_swap_adjacent_(arguments.real("p_swap_adjacent")),
        p_swap_any_(arguments.real("p_swap_any")) {
    if (length_ < 2 && p_swap_adjacent_ + p_swap_any_ > 0) {
      arguments.refuse(p_swap_any_ > 0 ? "p_swap_any" : "p_swap_adjacent",
                       "a trial of one symbol has nothing to swap; use a longer code, or \"p_substitute\"");
    }
  }

  void transmit(const Batch& words, RandomStream& random) const override {
    Scratch scratch;
    const Rows wrong = scratch.rows(length_);
    random.draw(p_substitute_, wrong);
    change_symbols(wrong, keys_, words, random);

    Row swapping{};
    random.draw(p_swap_adjacent_, {&swapping, 1});
    swapping.for_each_lane([&](size_t lane) {
      const size_t i = random.below(length_ - 1);
      swap_symbols(words, lane, i, i + 1);
    });
    random.draw(p_swap_any_, {&swapping, 1});
    swapping.for_each_lane([&](size_t lane) {
      const size_t i = random.below(length_);
      swap_symbols(words, lane, i, (i + 1 + random.below(length_ - 1)) % length_);
    });
  }

  Damage worst_damage() const override {
    const size_t swapped = (p_swap_adjacent_ > 0 ? 2 : 0) + (p_swap_any_ > 0 ? 2 : 0);
    return {.errors = p_substitute_ > 0 ? length_ : std::min(length_, swapped)};
  }

 private:
  size_t keys_;
  size_t length_;
  double p_substitute_;
  double p_swap_adjacent_;
  double p_swap_any_;
};

std::unique_ptr<Channel> make_typing(const Link& link, Arguments& arguments) {
  return std::make_unique<Typing>(link.shape, arguments);
}

}  // namespace

ChannelFamily typing_family() {
  return {
      {.name = "typing",
       .summary = "Symbols are mistyped; then two neighbours may change places; then any two may.",
       .parameters =
           {Parameter::probability("p_substitute", "probability that a symbol is mistyped").defaults_to(0),
            Parameter::probability("p_swap_adjacent", "probability of a swap of neighbours in a trial").defaults_to(0),
            Parameter::probability("p_swap_any", "probability of a swap of any two in a trial").defaults_to(0)},
       .example = R"({"type": "typing", "p_substitute": 0.01, "p_swap_adjacent": 0.02})"},
      make_typing};
}

}  // namespace fecsim
