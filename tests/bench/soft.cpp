// Soft decoders, each beside the peers that have it, and beside the yardstick as a unit of the machine's speed.
#include "sim/experiment/experiment.hpp"
#include "tests/bench/program.hpp"
#include "tests/bench/sections.hpp"

namespace fecsim::bench {
namespace {

// Turns are long enough for some words to fail.
Chain in_long_turns(const Chain& chain) {
  if (!chain) return {};
  return [=](double seconds, uint32_t seed) { return chain(3 * seconds, seed); };
}

struct SoftWork {
  std::string code;
  std::string decoder;
  double ebn0_db;
  double rate = NAN;  // of wrong messages, where it is known from elsewhere

  Contender contender() const {
    const auto at = [&](double db) { return in_long_turns(fecsim_chain(on_awgn(code, decoder, db), true)); };
    return {at(ebn0_db), rate, at(ebn0_db + kMostLossDb)};
  }
};

struct Peer {
  const char* name;
  Chain chain;
  double goal = 0;  // on AVX-512; on AVX2 it is two thirds of that
};

// One more member of an object.
std::string with(const std::string& object, const char* member) {
  return fmt::format("{}, {}}}", object.substr(0, object.size() - 1), member);
}

std::string code_in(const std::string& alist) { return fmt::format(R"("type": "ldpc", "parity_check": {:?})", alist); }

LdpcWork ldpc_work(const std::string& alist, double ebn0_db) {
  const Shape shape = parse_code("{" + code_in(alist) + "}")->shape();
  return {.alist = alist, .n = shape.n, .k = shape.k, .ebn0_db = ebn0_db, .iterations = 20};
}

class SoftRaces {
 public:
  SoftRaces(Table& table, const Peers& peers)
      : table_(table),
        peers_(peers),
        unit_(ldpc_work(peers.alists.empty() ? exported(kRegular) : peers.alists.front(), 2.5)) {}

  void add_ldpc() const {
    const std::string name = fmt::format("LDPC ({},{})", unit_.n, unit_.k);
    add_min_sum(name, code_in(unit_.alist), unit_, 6.5, 0.6);
    for (size_t i = 1; i < peers_.alists.size(); ++i) {
      const LdpcWork work = ldpc_work(peers_.alists[i], 2.5);
      add_min_sum(fmt::format("LDPC ({},{})", work.n, work.k), code_in(work.alist), work, 3.5, 0.5);
    }
    add_min_sum("Wi-Fi (648,540)", kWifi, ldpc_work(exported(kWifi), 4), 3.5, 0.5);
    add(name + ", flooding sum_product, 2.5 dB",
        {code_in(unit_.alist), R"({"type": "sum_product", "iterations": 20, "schedule": "flooding"})", 2.5}, 0.13,
        {{"AFF3CT", aff3ct_sum_product(peers_.aff3ct, unit_), 8}});
    // No word fails at the first of these, so only the second can compare error rates.
    const std::string dvb = exported(kShortDvb);
    add("DVB-S2 (16200,14400), min_sum, 4.2 dB", {kShortDvb, kMinSum, 4.2}, 0.025,
        {{"AFF3CT", aff3ct_min_sum(peers_.aff3ct, ldpc_work(dvb, 4.2)), 4}});
    add("DVB-S2 (16200,14400), min_sum, 3.8 dB", {kShortDvb, kMinSum, 3.8}, 0,
        {{"AFF3CT", aff3ct_min_sum(peers_.aff3ct, ldpc_work(dvb, 3.8))}});
    add("BeiDou (96,48) over GF(64), sum_product, 2 dB",
        {R"("type": "ldpc_beidou", "n": 96)", R"({"type": "sum_product", "iterations": 20})", 2}, 0, {});
  }

  // The error rates here and below are the peers' own, in floating point.
  void add_trellises() const {
    const std::string& aff3ct = peers_.aff3ct;
    const double sigma = std::sqrt((1024 + 6) / (1024 * std::pow(10, 0.3)));
    add("K = 7, k = 1024, viterbi, 3 dB", {kVoyager, R"("viterbi")", 3, 0.07}, 0.3,
        {{"IT++", itpp_viterbi(1024, sigma), 115}, {"libfec", libfec_viterbi(1024, sigma)}});
    const std::string recursive = R"("type": "convolutional", "k": 1024, "generators": ["13", "15"], "feedback": "13")";
    add("Recursive (13,15), k = 1024, bcjr, 4 dB", {recursive, R"("bcjr")", 4, 0.133}, 0,
        {{"AFF3CT", aff3ct_bcjr(aff3ct, Metric::kLogMap, 4)}});
    add("Recursive (13,15), bcjr, max_log", {recursive, R"({"type": "bcjr", "metric": "max_log"})", 4, 0.133}, 0,
        {{"AFF3CT", aff3ct_bcjr(aff3ct, Metric::kMaxLog, 4)}});
    const Chain max_log = aff3ct_turbo(aff3ct, Metric::kMaxLog, 1);
    add("LTE turbo, k = 1024, max_log, 8 bits, 1 dB", {kLte, with(kTurbo, R"("bits": 8)"), 1, 3.6e-3}, 0.17,
        {{"AFF3CT", max_log, 2.5}});
    add("LTE turbo, max_log, 16 bits", {kLte, kTurbo, 1, 3.6e-3}, 0, {{"AFF3CT", max_log}});
    add("LTE turbo, max_log, 8 bits, early_stop", {kLte, with(kTurbo, R"("bits": 8, "early_stop": true)"), 1, 3.6e-3},
        0, {{"AFF3CT, 6 iterations", max_log}});
    add("LTE turbo, log_map", {kLte, R"({"type": "turbo", "iterations": 6, "metric": "log_map"})", 1, 1.2e-3}, 0,
        {{"AFF3CT", aff3ct_turbo(aff3ct, Metric::kLogMap, 1)}});
  }

  // AFF3CT's sc across frames does not run on AVX-512.
  void add_polar() const {
    const std::string& aff3ct = peers_.aff3ct;
    const std::vector<Peer> sc{{"AFF3CT, within a frame", aff3ct_sc(aff3ct, "INTRA", 3), 5},
                               {"AFF3CT, across frames", aff3ct_sc(aff3ct, "INTER", 3), 5}};
    add("Polar (1024,512), sc, 3 dB", {kPolar, R"("sc")", 3, 1.8e-3}, 1.15, sc);
    add("Polar, sc, 8 bits", {kPolar, R"({"type": "sc", "bits": 8})", 3, 1.8e-3}, 1.15, sc);
    const std::string adaptive = with(kList, R"("adaptive": true)");
    const Peer of_aff3ct{"AFF3CT", aff3ct_adaptive_scl(aff3ct, 2), 3.4};
    add("Polar (1024,512), CRC-16, adaptive scl 8, 2 dB", {kPolarCrc, adaptive, 2, 2.8e-3}, 0.3, {of_aff3ct});
    add("Polar, adaptive scl 8, 8 bits", {kPolarCrc, with(adaptive, R"("bits": 8)"), 2, 2.8e-3}, 0.3, {of_aff3ct});
    add("Polar, scl 8 on every word", {kPolarCrc, kList, 2, 2.8e-3}, 0, {{"AFF3CT", aff3ct_scl(aff3ct, 2)}});
  }

  // The rates of osd and grand are those of plain separate simulations.
  void add_searches() const {
    add("Extended BCH(128,64), osd 4, 3 dB", {kBch128, kOsd, 3, 9e-5}, 0.012, {});
    add("BCH(63,45), grand, 5 dB",
        {R"("type": "bch", "n": 63, "k": 45)", R"({"type": "grand", "queries": 10000000})", 5, 1e-4}, 0, {});
    add("Product of two [32,26], chase_pyndiah, 2.5 dB",
        {fmt::format(R"("type": "product", "rows": {0}, "columns": {0}, "iterations": 8)",
                     R"({"type": "extend", "code": {"type": "hamming", "r": 5}})"),
         R"({"type": "chase_pyndiah", "positions": 5})", 2.5},
        0, {{"AFF3CT", aff3ct_chase_pyndiah(peers_.aff3ct, 2.5)}});
  }

  // A block has a quarter of the product's bits, so the goals are the same in bits a second. The tail is not counted.
  void add_crossing_lines() const {
    const auto line = R"({"type": "extend", "code": {"type": "bch", "n": 127, "t": 2}})";
    add_in_units("Product of two extended BCH(128,113), p = 0.018",
                 on_channel(fmt::format(R"({{"type": "product", "rows": {0}, "columns": {0}}})", line), "bsc", 0.018),
                 0.1);
    add_in_units("Staircase of extended BCH(128,113), p = 0.018",
                 on_channel(fmt::format(R"({{"type": "staircase", "code": {}, "blocks": 20}})", line), "bsc", 0.018),
                 0.4);
  }

  // Ten times k may cost thirty times as much a word.
  void add_erasures() const {
    const auto wifi = R"({"type": "ldpc_wifi", "n": 1944, "rate": "1/2", "decoder": "erasure"})";
    const auto raptorq = [](size_t k) {
      return on_channel(fmt::format(R"({{"type": "raptorq", "k": {}, "n": {}}})", k, k + k / 10), "qec", 0.08);
    };
    const auto regular = [](size_t k) {
      return on_channel(fmt::format(R"({{"type": "ldpc_random", "n": {}, "decoder": "erasure"}})", 2 * k), "bec", 0.45);
    };
    const auto add_growth = [&](const char* name, const auto& work, size_t k) {
      race(table_, fmt::format("Erasures: {}, k = {}", name, 10 * k), {fecsim_chain(work(10 * k)), NAN},
           {{fmt::format("k = {}", k), {fecsim_chain(work(k)), NAN}, 1.0 / 30, false}});
    };
    add_in_units("Erasures: Wi-Fi (1944,972), erasure, p = 0.45", on_channel(wifi, "bec", 0.45), 0.015);
    add_in_units("Erasures: raptorq (1100,1000), p = 0.08", raptorq(1000), 0.0015);
    add_growth("raptorq", raptorq, 1000);
    add_growth("(3,6) LDPC", regular, 1000);
  }

 private:
  // The path of the code's check matrix, which lasts as long as the races.
  std::string exported(const std::string& code) const {
    std::string path = folder_ / fmt::format("{}.alist", std::hash<std::string>()(code));
    output_of({FECSIM_PROGRAM, "code", "{" + code + "}", "--export", "parity_check", "-o", path});
    return path;
  }

  void add_min_sum(const std::string& name, const std::string& code, const LdpcWork& work, double aff3cts,
                   double yardsticks) const {
    race(table_, fmt::format("{}, min_sum, {} dB", name, work.ebn0_db),
         SoftWork{code, kMinSum, work.ebn0_db}.contender(),
         {rival_of({"AFF3CT", aff3ct_min_sum(peers_.aff3ct, work), aff3cts}),
          {"yardstick",
           {in_long_turns(yardstick_chain(peers_.yardstick, work)), NAN},
           goal_for(yardsticks, yardsticks)}});
  }

  static Rival rival_of(const Peer& peer) {
    return {peer.name, {in_long_turns(peer.chain), NAN}, goal_for(peer.goal, peer.goal * 2 / 3)};
  }

  // `units` is the goal as a multiple of the yardstick's speed on the first matrix.
  Rival the_unit(double units) const {
    return {"the unit", {yardstick_chain(peers_.yardstick, unit_), NAN}, goal_for(units, units), false};
  }

  void add_in_units(const std::string& name, const Work& work, double units) const {
    race(table_, name, {in_long_turns(fecsim_chain(work)), NAN}, {the_unit(units)});
  }

  // With `units` 0 there is no such row.
  void add(const std::string& name, const SoftWork& work, double units, const std::vector<Peer>& peers) const {
    std::vector<Rival> rivals;
    std::ranges::transform(peers, std::back_inserter(rivals), rival_of);
    if (units > 0) rivals.push_back(the_unit(units));
    race(table_, name, work.contender(), rivals);
  }

  Table& table_;
  const Peers& peers_;
  TemporaryFolder folder_;
  LdpcWork unit_;
};

}  // namespace

void add_soft(Table& table, const Peers& peers) {
  const SoftRaces races(table, peers);
  races.add_ldpc();
  races.add_polar();
  races.add_trellises();
  races.add_searches();
  races.add_crossing_lines();
  races.add_erasures();
}

}  // namespace fecsim::bench
