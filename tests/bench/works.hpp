// The codes and channels that several parts of the benchmark use.
#pragma once

#include <fmt/format.h>

#include <string>

namespace fecsim::bench {

// A code and a channel, as an experiment file gives them.
struct Work {
  std::string code;
  std::string channel;

  std::string experiment(const std::string& stop) const {
    return fmt::format(R"({{"codes": [{}], "channels": [{}], "stop": {{{}}}}})", code, channel, stop);
  }
};

// `p` is a number or a sweep.
inline Work on_channel(const std::string& code, const char* type, const auto& p) {
  return {code, fmt::format(R"({{"type": "{}", "p": {}}})", type, p)};
}

// `code` is the members of the code's object, without the braces.
inline Work on_awgn(const std::string& code, const std::string& decoder, const auto& ebn0_db) {
  return {fmt::format(R"({{{}, "decoder": {}}})", code, decoder),
          fmt::format(R"({{"type": "awgn", "ebn0_db": {}}})", ebn0_db)};
}

inline constexpr const char* kHamming = R"({"type": "hamming", "r": 3})";
inline constexpr const char* kGolay = R"({"type": "golay", "extended": true})";
inline constexpr const char* kBch255 = R"({"type": "bch", "n": 255, "t": 18})";
inline constexpr const char* kRs255 = R"({"type": "reed_solomon", "q": 256, "n": 255, "k": 223})";
inline constexpr const char* kRs544 = R"({"type": "reed_solomon", "q": 1024, "n": 544, "k": 514})";

// These are members, for `on_awgn`.
inline constexpr const char* kWifi = R"("type": "ldpc_wifi", "n": 648, "rate": "5/6")";
inline constexpr const char* kRegular = R"("type": "ldpc_random", "n": 1008)";
inline constexpr const char* kShortDvb = R"("type": "ldpc_dvbs2", "n": 16200, "rate": "8/9")";
inline constexpr const char* kVoyager = R"("type": "convolutional", "k": 1024, "generators": ["133", "171"])";
inline constexpr const char* kLte = R"("type": "turbo", "k": 1024)";
inline constexpr const char* kPolar = R"("type": "polar", "n": 1024, "k": 512)";
inline constexpr const char* kPolarCrc = R"("type": "polar", "n": 1024, "k": 512, "crc": "CRC-16/XMODEM")";
inline constexpr const char* kBch128 = R"("type": "extend", "code": {"type": "bch", "n": 127, "k": 64})";

inline constexpr const char* kMinSum = R"({"type": "min_sum", "iterations": 20, "scale": 0.75})";
inline constexpr const char* kTurbo = R"({"type": "turbo", "iterations": 6, "metric": "max_log", "scale": 0.75})";
inline constexpr const char* kList = R"({"type": "scl", "list": 8})";
inline constexpr const char* kOsd = R"({"type": "osd", "order": 4})";

}  // namespace fecsim::bench
