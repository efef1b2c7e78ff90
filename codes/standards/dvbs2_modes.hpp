// The modulations of DVB-S2 above QPSK, which it has at every rate.
#pragma once

#include <string>
#include <vector>

namespace fecsim::standards {

struct Dvbs2Mode {
  std::string rate;
  std::vector<std::vector<double>> points;  // real and imaginary, by label, with a mean energy of 1
};

// Those of "8psk", "16apsk" or "32apsk", by rising rate.
std::vector<Dvbs2Mode> dvbs2_modes(const std::string& modulation);

}  // namespace fecsim::standards
