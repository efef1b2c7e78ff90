// Soft decoders, each beside the peers that have it, and beside the yardstick as a unit of the machine's speed.
#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

#include "sim/experiment/experiment.hpp"
#include "tests/bench/cases.hpp"
#include "tests/bench/program.hpp"

namespace fecsim::bench {
namespace {

double figure_after(const std::string& output, const std::string& name) {
  const size_t at = output.find(name);
  if (at == std::string::npos) throw std::runtime_error("the yardstick printed no \"" + name + "\"");
  return std::stod(output.substr(at + name.size()));
}

// It times itself, so its words are those that it would have sent in the time that it took from outside.
Chain yardstick_chain(const std::string& program, const LdpcWork& work) {
  return [=](double seconds, uint32_t) {
    const auto start = Clock::now();
    const std::string output = output_of(
        {program, work.alist, std::to_string(work.ebn0_db), std::to_string(work.iterations), std::to_string(seconds)});
    const double words = figure_after(output, " words/s=") * seconds_since(start);
    return Sample{static_cast<uint64_t>(words), static_cast<uint64_t>(words * figure_after(output, " wer="))};
  };
}

// Turns are long enough for some words to fail.
Chain with_long_turns(const Chain& chain) {
  return [=](double seconds, uint32_t seed) { return chain(4 * seconds, seed); };
}

struct Rival {
  const char* name;
  Chain chain;  // empty if the user has not named the program
  double goal = 1;
};

struct RaceList {
  std::vector<Race> races;
  Chain yardstick;

  // A race with each rival and one with the yardstick. With none of them, fecsim runs alone.
  void add(const std::string& name, const Work& work, double rate, const std::vector<Rival>& rivals = {}) {
    const Contender ours{"fecsim", with_long_turns(fecsim_chain(work, 1)), rate, kSoftSlack};
    const size_t before = races.size();
    for (const Rival& rival : rivals) {
      if (rival.chain) races.push_back({name, ours, {rival.name, rival.chain, rate, kSoftSlack}, rival.goal});
    }
    if (yardstick || races.size() == before) races.push_back({name, ours, {"yardstick, LDPC", yardstick, NAN}, 0});
  }
};

}  // namespace

// The error rates are the peers' own, in floating point, or for osd and grand those of plain separate simulations.
std::vector<Race> soft_races(const Peers& peers) {
  const std::string& aff3ct = peers.aff3ct;
  RaceList all;
  if (!peers.alist.empty() && !(peers.yardstick.empty() && aff3ct.empty())) {
    const std::string code = fmt::format(R"("type": "ldpc", "parity_check": {:?})", peers.alist);
    const Shape shape = parse_code("{" + code + "}")->shape();
    const LdpcWork work{.alist = peers.alist, .n = shape.n, .k = shape.k, .ebn0_db = 2.5, .iterations = 20};
    const Chain yardstick = peers.yardstick.empty() ? Chain() : with_long_turns(yardstick_chain(peers.yardstick, work));
    all.add(fmt::format("LDPC ({},{}), min-sum, 2.5 dB", shape.n, shape.k),
            on_awgn(code, R"({"type": "min_sum", "iterations": 20})", work.ebn0_db), NAN,
            {{"yardstick", yardstick, 0.35}, {"AFF3CT", aff3ct_min_sum(aff3ct, work)}});
    all.yardstick = yardstick;
  }

  const double sigma = std::sqrt((1024 + 6) / (1024 * std::pow(10, 0.3)));
  all.add(
      "Soft: (133,171), k = 1024, viterbi, 3 dB",
      on_awgn(R"("type": "convolutional", "k": 1024, "generators": ["133", "171"])", R"("viterbi")", 3), 0.07,
      {{"IT++", with_long_turns(itpp_viterbi(1024, sigma))}, {"libfec", with_long_turns(libfec_viterbi(1024, sigma))}});
  all.add(
      "Soft: recursive (13,15), k = 1024, bcjr, 4 dB",
      on_awgn(R"("type": "convolutional", "k": 1024, "generators": ["13", "15"], "feedback": "13")", R"("bcjr")", 4),
      0.133,
      {{"AFF3CT, log-MAP", aff3ct_bcjr(aff3ct, Metric::kLogMap, 4)},
       {"AFF3CT, max-log", aff3ct_bcjr(aff3ct, Metric::kMaxLog, 4)}});

  const auto turbo = [](const char* options) {
    return on_awgn(R"("type": "turbo", "k": 1024)", fmt::format(R"({{"type": "turbo", "iterations": 6, {}}})", options),
                   1);
  };
  all.add("Soft: LTE turbo, k = 1024, max_log, 1 dB", turbo(R"("metric": "max_log", "scale": 0.75)"), 3.6e-3,
          {{"AFF3CT", aff3ct_turbo(aff3ct, Metric::kMaxLog, 1)}});
  all.add("Soft: LTE turbo, k = 1024, max_log, early_stop, 1 dB",
          turbo(R"("metric": "max_log", "scale": 0.75, "early_stop": true)"), 3.6e-3);
  all.add("Soft: LTE turbo, k = 1024, log_map, 1 dB", turbo(R"("metric": "log_map")"), 1.2e-3,
          {{"AFF3CT", aff3ct_turbo(aff3ct, Metric::kLogMap, 1)}});

  const std::string polar = R"("type": "polar", "n": 1024, "k": 512)";
  const std::string with_crc = polar + R"(, "crc": "CRC-16/XMODEM")";
  all.add("Soft: polar (1024,512), sc, 3 dB", on_awgn(polar, R"("sc")", 3), 1.8e-3, {{"AFF3CT", aff3ct_sc(aff3ct, 3)}});
  all.add("Soft: polar (1024,512), CRC-16, scl 8, 2 dB", on_awgn(with_crc, R"({"type": "scl", "list": 8})", 2), 2.8e-3,
          {{"AFF3CT", aff3ct_scl(aff3ct, 2)}});
  all.add("Soft: polar (1024,512), CRC-16, adaptive scl 8, 2 dB",
          on_awgn(with_crc, R"({"type": "scl", "list": 8, "adaptive": true})", 2), 2.8e-3,
          {{"AFF3CT", aff3ct_adaptive_scl(aff3ct, 2)}});

  all.add(
      "Soft: extended BCH(128,64), osd 4, 3 dB",
      on_awgn(R"("type": "extend", "code": {"type": "bch", "n": 127, "k": 64})", R"({"type": "osd", "order": 4})", 3),
      9e-5);
  all.add("Soft: BCH(63,45), grand, 5 dB",
          on_awgn(R"("type": "bch", "n": 63, "k": 45)", R"({"type": "grand", "queries": 10000000})", 5), 1e-4);
  all.add("Soft: product of two [32,26], chase_pyndiah, 2.5 dB",
          on_awgn(fmt::format(R"("type": "product", "rows": {0}, "columns": {0}, "iterations": 8)",
                              R"({"type": "extend", "code": {"type": "hamming", "r": 5}})"),
                  R"({"type": "chase_pyndiah", "positions": 5})", 2.5),
          3e-3, {{"AFF3CT", aff3ct_chase_pyndiah(aff3ct, 2.5)}});
  return all.races;
}

}  // namespace fecsim::bench
