#include "codes/positions/mother.hpp"

#include "codes/analysis/probing.hpp"
#include "codes/core/error.hpp"
#include "codes/core/wrapper.hpp"

namespace fecsim {

Mother mother_of(const Code& code) {
  if (dynamic_cast<const Segmented*>(&code) != nullptr)
    refuse(R"("nr_transport" has a graph for each code block and transmission, and no one mother; use "ldpc_5g")");
  const Wrapper* wrapper = code.wrapper();
  const PositionMap* map = wrapper != nullptr ? wrapper->positions() : nullptr;
  if (wrapper == nullptr || (map == nullptr && &code.unshifted() != &code))
    return {&code, PositionMap::identity(code.shape().trial_length())};
  // With neither a map nor a shift, the wrapper is an outer code, and sends the words of the inner one as they are.
  Mother mother = mother_of(wrapper->inner());
  if (map != nullptr) mother.positions = mother.positions.then(*map);
  return mother;
}

// A sample of messages goes from the one code to the other, in the direction that has nothing to fill in.
Positions message_within_mother(const Code& code) {
  const Code& mother = code.wrapper()->inner();
  const PositionMap& map = *code.wrapper()->positions();
  if (!map.known().empty() && !map.unsent().empty()) return {};
  Scratch scratch;
  SplitMix random(0);
  const Batch own = random_messages(code.shape(), random, scratch);
  const Batch of_mother = random_messages(mother.shape(), random, scratch);
  const size_t width = code.shape().width();
  const Batch words{.bits = scratch.zero_rows(map.sent().size() * width), .width = width};
  if (map.known().empty()) {
    const Batch whole = scratch.batch(map.length(), width);
    mother.encode_batch(of_mother, whole);
    map.send(whole, 0, words);
    code.read_messages(words, own);
  } else {
    code.encode_batch(own, words);
    mother.read_messages(map.first_copies(words, 0, scratch), of_mother);
  }
  const Positions places = places_among({.bits = own.bits}, {.bits = of_mother.bits});
  return std::ranges::count(places, kNowhere) == 0 ? places : Positions();
}

}  // namespace fecsim
