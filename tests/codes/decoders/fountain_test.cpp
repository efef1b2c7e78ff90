// Fountain codes, and decoding sparse codes by inactivation.
#include "codes/graph/fountain.hpp"

#include "codes/algebra/linear_algebra.hpp"
#include "codes/analysis/probing.hpp"
#include "codes/decoders/named.hpp"
#include "codes/positions/graph_behind.hpp"
#include "tests/support/random_graphs.hpp"
#include "tests/support/simulation.hpp"
#include "tests/support/statistics.hpp"

namespace fecsim {
namespace {

// A word is delivered just if the generator's columns that arrived have rank k, and no other rank with the word beside
// them. The losses lie on both sides of what the code can bear, and every fourth word also has an error.
void check_against_ranks(const Code& code, const Decoder& decoder, size_t lanes) {
  const Shape& shape = code.shape();
  const Matrix generator = generator_by_encoding(code);
  SplitMix random(3);
  Scratch scratch;
  Batch words = scratch.batch(shape.n, shape.width());
  words.set_words({});
  words.erased = scratch.zero_rows(shape.n);
  std::vector<Received> received;
  for (size_t lane = 0; lane < lanes; ++lane) {
    const size_t spare = std::min(shape.n - shape.k, random.below(lane % 2 == 0 ? 4 : 1 + shape.n / 2));
    const size_t erasures = shape.n - shape.k - spare + (lane % 16 == 0 ? 1 : 0);
    const Word sent = code.encode(random_word(random, shape.q, shape.k));
    received.push_back(damaged(random, sent, shape.q, lane % 8 < 2 && erasures < shape.n ? 1 : 0, erasures));
    words.set_received(lane, received.back());
  }
  const Output output{scratch.batch(shape.k, shape.width()), scratch.rows(1), Row::first(lanes)};
  decoder.decode_messages(code, words, output);
  for (size_t lane = 0; lane < lanes; ++lane) {
    CAPTURE(lane);
    const Positions arrived = complement(received[lane].erasures, shape.n);
    Matrix system(arrived.size(), shape.k + 1);
    for (size_t i = 0; i < arrived.size(); ++i) {
      for (size_t j = 0; j < shape.k; ++j) system[i][j] = generator[j][arrived[i]];
      system[i][shape.k] = received[lane].symbols[arrived[i]];
    }
    const bool has_one_solution = row_reduce(Field::of(shape.q), system) == complement({}, shape.k);
    REQUIRE(output.failed[0][lane] == !has_one_solution);
    Word expected = code.message_of(received[lane].symbols);
    for (size_t i = 0; has_one_solution && i < shape.k; ++i) expected[i] = system[i][shape.k];
    REQUIRE(output.messages.word(lane) == expected);
  }
}

TEST_CASE("inactivation delivers a message just where dense elimination finds exactly one") {
  const std::string ldpc = R"("code": "ldpc_random:n=300")";
  const std::string raptorq = R"("code": "raptorq:k=30,n=45")";
  for (const std::string& members : std::vector<std::string>{
           R"("type": "ldpc_wifi", "n": 648, "rate": "1/2")", R"("type": "ldpc_5g", "k": 100, "n": 300)",
           R"("type": "lt", "k": 60, "n": 150)", R"("type": "raptorq", "k": 1, "n": 9)",
           R"("type": "raptorq", "k": 37, "n": 90)", R"("type": "shorten", "count": 9, )" + ldpc,
           R"("type": "puncture", "positions": [0, 7, 299], )" + ldpc, R"("type": "extend", )" + ldpc,
           R"("type": "puncture", "code": "ldpc_5g:k=100,n=300")",
           R"("type": "shorten", "code": {"type": "rate_match", "n": 700, )" + ldpc + "}",
           R"("type": "shorten", "count": 3, )" + raptorq, R"("type": "puncture", "positions": [2, 40], )" + raptorq,
           R"("type": "extend", )" + raptorq, R"("type": "rate_match", "punctured": [0, 1], )" + raptorq}) {
    CAPTURE(members);
    const Codec codec = parse_codec("{" + members + R"(, "decoder": "erasure"})");
    CHECK(codec.decoder->traits().can_fail);
    check_against_ranks(*codec.code, *codec.decoder, 48);
  }
}

TEST_CASE("inactivation copes with redundant checks, with empty columns, and with over 512 unknowns set aside") {
  SplitMix random(4);
  const SparseCode loose(random_checks(random, 150, 330, 5));
  check_against_ranks(loose, *erasure_decoder(loose), 48);
  const SparseCode dense(SparseMatrix(random_matrix(random, 2, 560, 600)));
  check_against_ranks(dense, *erasure_decoder(dense), 12);
}

TEST_CASE("RaptorQ gives the repair symbols of another implementation") {
  // From cberner/raptorq. The second message is padded.
  const auto repair = [](const char* code, const Word& message) {
    const Word word = parse_code(code)->encode(message);
    CHECK(std::equal(message.begin(), message.end(), word.begin()));
    return Word(word.begin() + std::ssize(message), word.end());
  };
  CHECK(repair("raptorq:k=10,n=18", {211, 167, 214, 13, 194, 62, 205, 175, 32, 175}) ==
        Word{124, 4, 59, 233, 240, 17, 168, 255});
  CHECK(repair("raptorq:k=7,n=19", {105, 150, 38, 82, 101, 126, 230}) ==
        Word{137, 233, 217, 201, 193, 85, 247, 131, 200, 248, 28, 143});
}

// With nothing to spare, even a code that is random over GF(256) fails once in 256.
TEST_CASE("RaptorQ fails at most once in 100, 10^4 and 10^6 words with 0, 1 and 2 symbols to spare") {
  constexpr double kWords = 10240;
  for (const int spare : {0, 1, 2}) {
    const Tally tally =
        simulate(R"("raptorq:k=10,n=60")", fmt::format(R"({{"type": "fixed_weight", "erasures": {}}})", 50 - spare),
                 static_cast<uint64_t>(kWords));
    const double most = kWords * std::pow(0.01, spare + 1);
    CHECK(static_cast<double>(tally.word_errors.sum) <= most + 5 * std::sqrt(most));
    if (spare == 0) CHECK(static_cast<double>(tally.word_errors.sum) > kWords / 256 - 5 * std::sqrt(kWords / 256));
  }
}

// Here the ripple is 244, and the spike is at 41.
TEST_CASE("an LT code's degrees follow the robust soliton distribution") {
  constexpr size_t kSums = 50000;
  const SparseMatrix checks = graph_behind(*parse_code("lt:k=10000,n=50000,c=0.2,delta=0.05"))->checks;
  std::vector<size_t> counts(10001);
  for (size_t row = 0; row < kSums; ++row) ++counts.at(checks[row].size() - 1);
  const auto tau = [](double d) { return d < 41 ? 0.0244 / d : d == 41 ? 0.0244 * std::log(244 / 0.05) : 0; };
  double total = 1;
  for (int d = 1; d <= 41; ++d) total += tau(d);
  for (int d = 1; d <= 50; ++d)
    check_five_sigma(counts[d], kSums, ((d == 1 ? 1e-4 : 1.0 / (d * (d - 1))) + tau(d)) / total);
}

TEST_CASE("a longer fountain code starts with a shorter one") {
  SplitMix random(5);
  for (const std::string family : {"lt", "raptorq"}) {
    const Word message = random_word(random, 2, 40);
    Word longer = parse_code(family + ":k=40,n=70000")->encode(message);
    longer.resize(100);
    CHECK(longer == parse_code(family + ":k=40,n=100")->encode(message));
  }
}

TEST_CASE("peeling an LT code recovers the bits that it does check by check, and succeeds just if that is all") {
  const Codec codec = parse_codec("lt:k=40,n=120");
  const Matrix sums = generator_by_encoding(*codec.code).transposed();
  SplitMix random(6);
  for (size_t erasures = 30; erasures < 100; ++erasures) {
    const Received received = damaged(random, codec.code->encode(Word(40, 1)), 2, 0, erasures);
    Word known(40);
    for (size_t round = 0; round < 40; ++round) {
      for (const size_t sum : complement(received.erasures, 120)) {
        Positions open;
        for (size_t bit = 0; bit < 40; ++bit) {
          if (sums[sum][bit] > known[bit]) open.push_back(bit);
        }
        if (open.size() == 1) known[open[0]] = 1;
      }
    }
    const Decoded decoded = decode_trial(*codec.code, *codec.decoder, received);
    CHECK(decoded.message == known);
    CHECK((decoded.status == Decoded::Status::failed) == (weight(known) < 40));
  }
}

TEST_CASE("an LT code whose sums do not determine the message fails on every word, and promises nothing") {
  Matrix generator = generator_by_encoding(*parse_code("lt:k=8,n=8"));
  REQUIRE(row_reduce(Field::binary(), generator).size() < 8);
  for (const char* code : {R"("lt:k=8,n=8")", R"("lt:k=8,n=8,decoder=erasure")",
                           R"({"type": "extend", "code": "lt:k=8,n=8", "decoder": "erasure"})"}) {
    CAPTURE(code);
    const Plan plan = plan_of(code, R"({"type": "bec", "p": 0})", R"("max_words": 100)");
    CHECK_FALSE(plan.curves[0].codec.decoder->survives({}));
    CHECK(run_plan(plan, 1)[0][0].tally.word_errors.sum == 100);
  }
  CHECK_THROWS_WITH(parse_codec("lt:k=8,n=8,decoder=detect"), mentions("two messages share a word"));
}

}  // namespace
}  // namespace fecsim
