// The simulators that are timed, one source file each. All run the whole chain: random message, encode, channel,
// decode, count.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "tests/bench/works.hpp"

namespace fecsim::bench {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

struct Sample {
  uint64_t words = 0;
  uint64_t errors = 0;
  double seconds = 0;  // without the set-up; 0 if the chain does not time itself
};

// Paths that the user gives, each of which may be empty.
struct Peers {
  std::string aff3ct;
  std::string yardstick;  // a special-purpose LDPC loop
  std::string loops;      // special-purpose loops for classical codes
  std::vector<std::string> alists;
};

// Sets up, and then sends words for about so long.
using Chain = std::function<Sample(double seconds, uint32_t seed)>;

// It counts word errors, or else wrong messages.
Chain fecsim_chain(const Work& work, bool counts_messages = false);

// A special-purpose loop for "hamming", "hadamard" or "rs" on the BSC. It is empty if `program` is.
Chain classical_chain(const std::string& program, const char* code, double p);

// These count wrong messages, since IT++ delivers neither the codeword nor a failure.
Chain itpp_hamming(int r, double p);
Chain itpp_extended_golay(double p);

// The code (133,171) with a tail, in noise of deviation sigma about +1 and -1. Both count wrong messages.
Chain itpp_viterbi(int k, double sigma);
Chain libfec_viterbi(int k, double sigma);

// Over GF(2^m), with first root 1.
struct ReedSolomon {
  int m;
  int field_poly;
  int n;
  int k;
};
// Counts word errors.
Chain libfec_reed_solomon(const ReedSolomon& code, double p);

// AFF3CT counts wrong messages. Its chains are empty if `program` is.
Chain aff3ct_bch(const std::string& program, int n, int k, int t, double p);

struct LdpcWork {
  std::string alist;
  size_t n;
  size_t k;
  double ebn0_db;
  int iterations;
};
// These and those below send the zero word. Min-sum is layered, with the scale 0.75, and sum-product floods.
Chain yardstick_chain(const std::string& program, const LdpcWork& work);
Chain aff3ct_min_sum(const std::string& program, const LdpcWork& work);
Chain aff3ct_sum_product(const std::string& program, const LdpcWork& work);
// Each is for the one code of each kind in soft.cpp. Max-log turbo decoding has the scale 0.75.
enum class Metric { kMaxLog, kLogMap };
Chain aff3ct_bcjr(const std::string& program, Metric metric, double ebn0_db);
Chain aff3ct_turbo(const std::string& program, Metric metric, double ebn0_db);
// `simd` is "INTER", across frames, or "INTRA".
Chain aff3ct_sc(const std::string& program, const char* simd, double ebn0_db);
Chain aff3ct_scl(const std::string& program, double ebn0_db);
Chain aff3ct_adaptive_scl(const std::string& program, double ebn0_db);
Chain aff3ct_chase_pyndiah(const std::string& program, double ebn0_db);

}  // namespace fecsim::bench
