// A user's own AFF3CT program, with its fastest options.
#include <fmt/format.h>

#include <cmath>
#include <sstream>
#include <stdexcept>

#include "tests/bench/program.hpp"

namespace fecsim::bench {
namespace {

// A row of its table is "noise || frames | bit errors | frame errors | ... || Mb/s of messages | ...", and every other
// line starts with #.
Sample last_row(const std::string& output, double k) {
  Sample sample;
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    if (line.find('#') != std::string::npos || line.find("||") == std::string::npos) continue;
    std::istringstream cells(line.substr(line.find("||") + 2));
    double frames = 0;
    double bit_errors = 0;
    double frame_errors = 0;
    char bar = 0;
    if (cells >> frames >> bar >> bit_errors >> bar >> frame_errors) {
      const double bits_a_second = 1e6 * std::stod(line.substr(line.rfind("||") + 2));
      sample = {static_cast<uint64_t>(frames), static_cast<uint64_t>(frame_errors), frames * k / bits_a_second};
    }
  }
  if (sample.words == 0) throw std::runtime_error("AFF3CT printed no row of results");
  return sample;
}

// It counts whole seconds. No word of `options` has a space, and `k` is the length of a message.
Chain chain_of(const std::vector<std::string>& start, const std::string& options, size_t k, double noise) {
  if (start.front().empty()) return {};
  return [=](double seconds, uint32_t seed) {
    std::istringstream words(fmt::format(
        "{0} -m {1} -M {1} -t 1 -e 1000000000 --sim-stop-time {2} --sim-seed {3} --ter-freq 0 --chn-implem FAST",
        options, noise, std::ceil(seconds), seed));
    std::vector<std::string> command = start;
    for (std::string word; words >> word;) command.push_back(word);
    return last_row(output_of(command), static_cast<double>(k));
  };
}

// Only the integer precisions have a quantiser.
Chain zero_word_chain(const std::vector<std::string>& start, const std::string& options, size_t k, int bits,
                      double ebn0_db) {
  return chain_of(
      start,
      fmt::format("{} --src-type AZCW --mdm-implem FAST -p {} {}", options, bits, bits < 32 ? "--qnt-implem FAST" : ""),
      k, ebn0_db);
}

Chain ldpc_chain(const std::string& program, const LdpcWork& work, const char* decoder, int bits) {
  return zero_word_chain({program, "--dec-h-path", work.alist},
                         fmt::format("-C LDPC -N {} -K {} -i {} {}", work.n, work.k, work.iterations, decoder), work.k,
                         bits, work.ebn0_db);
}

// Its K includes the CRC. In 8 bits it is no faster, and loses several times as many words.
Chain list_chain(const std::string& program, const char* decoder, double ebn0_db) {
  return zero_word_chain({program},
                         fmt::format("-C POLAR -N 1024 -K 528 --enc-fb-gen-method 5G --crc-poly 16-CCITT --crc-implem "
                                     "FAST --dec-type {} -L 8 --dec-implem FAST --dec-simd INTRA",
                                     decoder),
                         512, 16, ebn0_db);
}

}  // namespace

Chain aff3ct_bch(const std::string& program, int n, int k, int t, double p) {
  return chain_of({program},
                  fmt::format("-C BCH -N {} -K {} -T {} --chn-type BSC --mdm-type OOK -E EP --src-implem FAST "
                              "--dec-implem FAST --enc-simd INTER -F 64",
                              n, k, t),
                  k, p);
}

Chain aff3ct_min_sum(const std::string& program, const LdpcWork& work) {
  return ldpc_chain(program, work, "--dec-type BP_HORIZONTAL_LAYERED --dec-implem NMS --dec-norm 0.75 --dec-simd INTER",
                    16);
}

Chain aff3ct_sum_product(const std::string& program, const LdpcWork& work) {
  return ldpc_chain(program, work, "--dec-type BP_FLOODING --dec-implem SPA --dec-simd INTER", 32);
}

Chain aff3ct_bcjr(const std::string& program, Metric metric, double ebn0_db) {
  const std::string options = "-C RSC -K 1024 --dec-implem VERY_FAST --dec-simd INTER --dec-max ";
  if (metric == Metric::kLogMap) return zero_word_chain({program}, options + "MAXS", 1024, 32, ebn0_db);
  return zero_word_chain({program}, options + "MAX", 1024, 8, ebn0_db);
}

Chain aff3ct_turbo(const std::string& program, Metric metric, double ebn0_db) {
  const std::string options =
      "-C TURBO -K 1024 --enc-sub-std LTE --itl-type LTE -i 6 --dec-implem FAST --dec-sub-implem VERY_FAST "
      "--dec-sub-simd INTER --dec-sub-max ";
  if (metric == Metric::kLogMap) return zero_word_chain({program}, options + "MAXS", 1024, 32, ebn0_db);
  return zero_word_chain({program}, options + "MAX --dec-sf-type LTE_VEC", 1024, 8, ebn0_db);
}

Chain aff3ct_sc(const std::string& program, const char* simd, double ebn0_db) {
  const std::string options =
      "-C POLAR -N 1024 -K 512 --enc-fb-gen-method 5G --dec-type SC --dec-implem FAST --dec-simd ";
  return zero_word_chain({program}, options + simd, 512, 8, ebn0_db);
}

Chain aff3ct_scl(const std::string& program, double ebn0_db) { return list_chain(program, "SCL", ebn0_db); }

Chain aff3ct_adaptive_scl(const std::string& program, double ebn0_db) { return list_chain(program, "ASCL", ebn0_db); }

// Version 3.0.2 crashes if the rows have its fast BCH decoder.
Chain aff3ct_chase_pyndiah(const std::string& program, double ebn0_db) {
  return zero_word_chain({program}, "-C TPC -N 31 -K 26 -T 1 --enc-ext -i 8 --dec-p 5 --dec-implem FAST",
                         size_t{26} * 26, 32, ebn0_db);
}

}  // namespace fecsim::bench
