#include "codes/core/scratch.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/statistics.hpp"

namespace fecsim {
namespace {

constexpr size_t kSymbolBatches = 200;

template <class Visit>
void for_each_received(const std::string& text, size_t q, const Word& sent, const Visit& visit) {
  const auto channel = parse_channel(text, {.shape = {.q = q, .n = sent.size(), .k = sent.size()}});
  Scratch scratch;
  Batch words = scratch.batch(sent.size(), width_of(q));
  if (channel->worst_damage().erasures > 0) words.erased = scratch.rows(sent.size());
  for (size_t batch = 0; batch < kSymbolBatches; ++batch) {
    RandomStream random({.seed = 1, .batch = batch});
    words.set_words(std::vector<Word>(kLanes, sent));
    std::ranges::fill(words.erased, Row{});
    channel->transmit(words, random);
    for (size_t lane = 0; lane < kLanes; ++lane) visit(words.received(lane));
  }
}

}  // namespace

TEST_CASE("a wrong symbol is uniform among the others, and an erased one is wiped") {
  const size_t q = GENERATE(2, 3, 8, 13);
  std::vector<size_t> seen(17);
  for_each_received("error_erasure:p_error=0.3,p_erasure=0.2", q, {1}, [&](const Received& received) {
    ++seen[received.erasures.empty() ? received.symbols[0] : 16 - received.symbols[0]];
  });
  for (size_t symbol = 0; symbol < seen.size(); ++symbol) {
    const double wrong = symbol < q ? 0.3 / static_cast<double>(q - 1) : 0;
    check_five_sigma(seen[symbol], kSymbolBatches * kLanes, symbol == 1 ? 0.5 : symbol == 16 ? 0.2 : wrong);
  }
}

TEST_CASE("a fixed weight is met exactly, at uniform places") {
  const Word sent{4, 0, 2, 1, 3, 3};
  size_t exact = 0;
  size_t at_chosen_places = 0;
  for_each_received("fixed_weight:errors=2,erasures=1", 5, sent, [&](const Received& received) {
    exact += count_errors(received, sent) == 2 && received.erasures.size() == 1 ? 1 : 0;
    at_chosen_places += received.erasures[0] == 0 && received.symbols[1] != 0 && received.symbols[5] != 3 ? 1 : 0;
  });
  CHECK(exact == kSymbolBatches * kLanes);
  check_five_sigma(at_chosen_places, kSymbolBatches * kLanes, 1.0 / 60);
}

TEST_CASE("one erased bit erases its symbol") {
  size_t erased = 0;
  for_each_received("bec:p=0.1", 8, {7}, [&](const Received& received) {
    erased += received.symbols[0] == 0 ? received.erasures.size() : 0;
  });
  check_five_sigma(erased, kSymbolBatches * kLanes, 1 - 0.9 * 0.9 * 0.9);
}

TEST_CASE("hits that do not fit are refused") {
  const Link link{.shape = {.n = 7, .k = 4}};
  CHECK_THROWS_WITH(parse_channel("fixed_weight:errors=4,erasures=4", link), mentions("7 symbols"));
  CHECK_THROWS_WITH(parse_channel("error_erasure:p_error=0.6,p_erasure=0.6", link), mentions("0.4"));
}

}  // namespace fecsim
