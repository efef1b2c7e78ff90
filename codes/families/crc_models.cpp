// Names and parameters as in Greg Cook's CRC RevEng catalogue, and those with no hyphen as in 3GPP TS 38.212.
#include "codes/families/crc_models.hpp"
#include "codes/core/polynomial_text.hpp"
#include "codes/core/remark.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <strings.h>

namespace fecsim {
namespace {

std::string letters_and_digits(std::string_view name) {
  std::string kept;
  for (const unsigned char letter : name.substr(0, 64)) {
    if (std::isalnum(letter) != 0) kept += static_cast<char>(std::tolower(letter));
  }
  return kept;
}

}  // namespace

const std::vector<NamedCrc>& named_crcs() {
  // width, polynomial, init, refin, refout, xorout
  static const std::vector<NamedCrc> models{
      {"CRC-3/GSM", {3, 0x3, 0, false, false, 0x7}},
      {"CRC-3/ROHC", {3, 0x3, 0x7, true, true, 0}},
      {"CRC-4/G-704", {4, 0x3, 0, true, true, 0}, {"CRC-4/ITU"}},
      {"CRC-4/INTERLAKEN", {4, 0x3, 0xF, false, false, 0xF}},
      {"CRC-5/EPC-C1G2", {5, 0x9, 0x9, false, false, 0}, {"CRC-5/EPC"}},
      {"CRC-5/G-704", {5, 0x15, 0, true, true, 0}, {"CRC-5/ITU"}},
      {"CRC-5/USB", {5, 0x5, 0x1F, true, true, 0x1F}},
      {"CRC-6/CDMA2000-A", {6, 0x27, 0x3F, false, false, 0}},
      {"CRC-6/CDMA2000-B", {6, 0x7, 0x3F, false, false, 0}},
      {"CRC-6/DARC", {6, 0x19, 0, true, true, 0}},
      {"CRC-6/G-704", {6, 0x3, 0, true, true, 0}, {"CRC-6/ITU"}},
      {"CRC-6/GSM", {6, 0x2F, 0, false, false, 0x3F}},
      {"CRC6", {6, 0x21, 0, false, false, 0}},
      {"CRC-7/MMC", {7, 0x9, 0, false, false, 0}, {"CRC-7"}},
      {"CRC-7/ROHC", {7, 0x4F, 0x7F, true, true, 0}},
      {"CRC-7/UMTS", {7, 0x45, 0, false, false, 0}},
      {"CRC-8/AUTOSAR", {8, 0x2F, 0xFF, false, false, 0xFF}},
      {"CRC-8/BLUETOOTH", {8, 0xA7, 0, true, true, 0}},
      {"CRC-8/CDMA2000", {8, 0x9B, 0xFF, false, false, 0}},
      {"CRC-8/DARC", {8, 0x39, 0, true, true, 0}},
      {"CRC-8/DVB-S2", {8, 0xD5, 0, false, false, 0}},
      {"CRC-8/GSM-A", {8, 0x1D, 0, false, false, 0}},
      {"CRC-8/GSM-B", {8, 0x49, 0, false, false, 0xFF}},
      {"CRC-8/HITAG", {8, 0x1D, 0xFF, false, false, 0}},
      {"CRC-8/I-432-1", {8, 0x7, 0, false, false, 0x55}, {"CRC-8/ITU"}},
      {"CRC-8/I-CODE", {8, 0x1D, 0xFD, false, false, 0}},
      {"CRC-8/LTE", {8, 0x9B, 0, false, false, 0}},
      {"CRC-8/MAXIM-DOW", {8, 0x31, 0, true, true, 0}, {"CRC-8/MAXIM", "DOW-CRC"}},
      {"CRC-8/MIFARE-MAD", {8, 0x1D, 0xC7, false, false, 0}},
      {"CRC-8/NRSC-5", {8, 0x31, 0xFF, false, false, 0}},
      {"CRC-8/OPENSAFETY", {8, 0x2F, 0, false, false, 0}},
      {"CRC-8/ROHC", {8, 0x7, 0xFF, true, true, 0}},
      {"CRC-8/SAE-J1850", {8, 0x1D, 0xFF, false, false, 0xFF}},
      {"CRC-8/SMBUS", {8, 0x7, 0, false, false, 0}, {"CRC-8"}},
      {"CRC-8/TECH-3250", {8, 0x1D, 0xFF, true, true, 0}, {"CRC-8/AES", "CRC-8/EBU"}},
      {"CRC-8/WCDMA", {8, 0x9B, 0, true, true, 0}},
      {"CRC-10/ATM", {10, 0x233, 0, false, false, 0}, {"CRC-10", "CRC-10/I-610"}},
      {"CRC-10/CDMA2000", {10, 0x3D9, 0x3FF, false, false, 0}},
      {"CRC-10/GSM", {10, 0x175, 0, false, false, 0x3FF}},
      {"CRC-11/FLEXRAY", {11, 0x385, 0x1A, false, false, 0}, {"CRC-11"}},
      {"CRC-11/UMTS", {11, 0x307, 0, false, false, 0}},
      {"CRC11", {11, 0x621, 0, false, false, 0}},
      {"CRC-12/CDMA2000", {12, 0xF13, 0xFFF, false, false, 0}},
      {"CRC-12/DECT", {12, 0x80F, 0, false, false, 0}, {"X-CRC-12", "CRC-12-X"}},
      {"CRC-12/GSM", {12, 0xD31, 0, false, false, 0xFFF}},
      {"CRC-12/UMTS", {12, 0x80F, 0, false, true, 0}, {"CRC-12/3GPP"}},
      {"CRC-13/BBC", {13, 0x1CF5, 0, false, false, 0}},
      {"CRC-14/DARC", {14, 0x805, 0, true, true, 0}},
      {"CRC-14/GSM", {14, 0x202D, 0, false, false, 0x3FFF}},
      {"CRC-15/CAN", {15, 0x4599, 0, false, false, 0}, {"CRC-15"}},
      {"CRC-15/MPT1327", {15, 0x6815, 0, false, false, 0x1}},
      {"CRC-16/ARC", {16, 0x8005, 0, true, true, 0}, {"ARC", "CRC-16/LHA", "CRC-IBM", "CRC-16"}},
      {"CRC-16/CDMA2000", {16, 0xC867, 0xFFFF, false, false, 0}},
      {"CRC-16/CMS", {16, 0x8005, 0xFFFF, false, false, 0}},
      {"CRC-16/DDS-110", {16, 0x8005, 0x800D, false, false, 0}},
      {"CRC-16/DECT-R", {16, 0x589, 0, false, false, 0x1}, {"R-CRC-16"}},
      {"CRC-16/DECT-X", {16, 0x589, 0, false, false, 0}, {"X-CRC-16"}},
      {"CRC-16/DNP", {16, 0x3D65, 0, true, true, 0xFFFF}},
      {"CRC-16/EN-13757", {16, 0x3D65, 0, false, false, 0xFFFF}},
      {"CRC-16/GENIBUS",
       {16, 0x1021, 0xFFFF, false, false, 0xFFFF},
       {"CRC-16/DARC", "CRC-16/EPC", "CRC-16/EPC-C1G2", "CRC-16/I-CODE"}},
      {"CRC-16/GSM", {16, 0x1021, 0, false, false, 0xFFFF}},
      {"CRC-16/IBM-3740", {16, 0x1021, 0xFFFF, false, false, 0}, {"CRC-16/AUTOSAR", "CRC-16/CCITT-FALSE"}},
      {"CRC-16/IBM-SDLC",
       {16, 0x1021, 0xFFFF, true, true, 0xFFFF},
       {"CRC-16/ISO-HDLC", "CRC-16/ISO-IEC-14443-3-B", "CRC-16/X-25", "CRC-B", "X-25"}},
      {"CRC-16/ISO-IEC-14443-3-A", {16, 0x1021, 0xC6C6, true, true, 0}, {"CRC-A"}},
      {"CRC-16/KERMIT",
       {16, 0x1021, 0, true, true, 0},
       {"CRC-16/BLUETOOTH", "CRC-16/CCITT", "CRC-16/CCITT-TRUE", "CRC-16/V-41-LSB", "CRC-CCITT", "KERMIT"}},
      {"CRC-16/LJ1200", {16, 0x6F63, 0, false, false, 0}},
      {"CRC-16/M17", {16, 0x5935, 0xFFFF, false, false, 0}},
      {"CRC-16/MAXIM-DOW", {16, 0x8005, 0, true, true, 0xFFFF}, {"CRC-16/MAXIM"}},
      {"CRC-16/MCRF4XX", {16, 0x1021, 0xFFFF, true, true, 0}},
      {"CRC-16/MODBUS", {16, 0x8005, 0xFFFF, true, true, 0}, {"MODBUS"}},
      {"CRC-16/NRSC-5", {16, 0x80B, 0xFFFF, true, true, 0}},
      {"CRC-16/OPENSAFETY-A", {16, 0x5935, 0, false, false, 0}},
      {"CRC-16/OPENSAFETY-B", {16, 0x755B, 0, false, false, 0}},
      {"CRC-16/PROFIBUS", {16, 0x1DCF, 0xFFFF, false, false, 0xFFFF}, {"CRC-16/IEC-61158-2"}},
      {"CRC-16/RIELLO", {16, 0x1021, 0xB2AA, true, true, 0}},
      {"CRC-16/SPI-FUJITSU", {16, 0x1021, 0x1D0F, false, false, 0}, {"CRC-16/AUG-CCITT"}},
      {"CRC-16/T10-DIF", {16, 0x8BB7, 0, false, false, 0}},
      {"CRC-16/TELEDISK", {16, 0xA097, 0, false, false, 0}},
      {"CRC-16/TMS37157", {16, 0x1021, 0x89EC, true, true, 0}},
      {"CRC-16/UMTS", {16, 0x8005, 0, false, false, 0}, {"CRC-16/BUYPASS", "CRC-16/VERIFONE"}},
      {"CRC-16/USB", {16, 0x8005, 0xFFFF, true, true, 0xFFFF}},
      {"CRC-16/XMODEM",
       {16, 0x1021, 0, false, false, 0},
       {"CRC-16/ACORN", "CRC-16/LTE", "CRC-16/V-41-MSB", "XMODEM", "ZMODEM", "CRC16"}},
      {"CRC-17/CAN-FD", {17, 0x1685B, 0, false, false, 0}},
      {"CRC-21/CAN-FD", {21, 0x102899, 0, false, false, 0}},
      {"CRC-24/BLE", {24, 0x65B, 0x555555, true, true, 0}},
      {"CRC-24/FLEXRAY-A", {24, 0x5D6DCB, 0xFEDCBA, false, false, 0}},
      {"CRC-24/FLEXRAY-B", {24, 0x5D6DCB, 0xABCDEF, false, false, 0}},
      {"CRC-24/INTERLAKEN", {24, 0x328B63, 0xFFFFFF, false, false, 0xFFFFFF}},
      {"CRC-24/LTE-A", {24, 0x864CFB, 0, false, false, 0}, {"CRC24A"}},
      {"CRC-24/LTE-B", {24, 0x800063, 0, false, false, 0}, {"CRC24B"}},
      {"CRC-24/OPENPGP", {24, 0x864CFB, 0xB704CE, false, false, 0}, {"CRC-24"}},
      {"CRC-24/OS-9", {24, 0x800063, 0xFFFFFF, false, false, 0xFFFFFF}},
      {"CRC24C", {24, 0xB2B117, 0, false, false, 0}},
      {"CRC-30/CDMA", {30, 0x2030B9C7, 0x3FFFFFFF, false, false, 0x3FFFFFFF}},
      {"CRC-31/PHILIPS", {31, 0x4C11DB7, 0x7FFFFFFF, false, false, 0x7FFFFFFF}},
      {"CRC-32/AIXM", {32, 0x814141AB, 0, false, false, 0}, {"CRC-32Q"}},
      {"CRC-32/AUTOSAR", {32, 0xF4ACFB13, 0xFFFFFFFF, true, true, 0xFFFFFFFF}},
      {"CRC-32/BASE91-D", {32, 0xA833982B, 0xFFFFFFFF, true, true, 0xFFFFFFFF}, {"CRC-32D"}},
      {"CRC-32/BZIP2",
       {32, 0x4C11DB7, 0xFFFFFFFF, false, false, 0xFFFFFFFF},
       {"CRC-32/AAL5", "CRC-32/DECT-B", "B-CRC-32"}},
      {"CRC-32/CD-ROM-EDC", {32, 0x8001801B, 0, true, true, 0}},
      {"CRC-32/CKSUM", {32, 0x4C11DB7, 0, false, false, 0xFFFFFFFF}, {"CKSUM", "CRC-32/POSIX"}},
      {"CRC-32/ISCSI",
       {32, 0x1EDC6F41, 0xFFFFFFFF, true, true, 0xFFFFFFFF},
       {"CRC-32/BASE91-C", "CRC-32/CASTAGNOLI", "CRC-32/INTERLAKEN", "CRC-32C", "CRC-32/NVME"}},
      {"CRC-32/ISO-HDLC",
       {32, 0x4C11DB7, 0xFFFFFFFF, true, true, 0xFFFFFFFF},
       {"CRC-32", "CRC-32/ADCCP", "CRC-32/V-42", "CRC-32/XZ", "PKZIP"}},
      {"CRC-32/JAMCRC", {32, 0x4C11DB7, 0xFFFFFFFF, true, true, 0}, {"JAMCRC"}},
      {"CRC-32/MEF", {32, 0x741B8CD7, 0xFFFFFFFF, true, true, 0}},
      {"CRC-32/MPEG-2", {32, 0x4C11DB7, 0xFFFFFFFF, false, false, 0}},
      {"CRC-32/XFER", {32, 0xAF, 0, false, false, 0}, {"XFER"}},
      {"CRC-40/GSM", {40, 0x4820009, 0, false, false, 0xFFFFFFFFFF}},
      {"CRC-64/ECMA-182", {64, 0x42F0E1EBA9EA3693, 0, false, false, 0}, {"CRC-64"}},
      {"CRC-64/GO-ISO", {64, 0x1B, 0xFFFFFFFFFFFFFFFF, true, true, 0xFFFFFFFFFFFFFFFF}},
      {"CRC-64/MS", {64, 0x259C84CBA6426349, 0xFFFFFFFFFFFFFFFF, true, true, 0}},
      {"CRC-64/NVME", {64, 0xAD93D23594C93659, 0xFFFFFFFFFFFFFFFF, true, true, 0xFFFFFFFFFFFFFFFF}},
      {"CRC-64/REDIS", {64, 0xAD93D23594C935A9, 0, true, true, 0}},
      {"CRC-64/WE", {64, 0x42F0E1EBA9EA3693, 0xFFFFFFFFFFFFFFFF, false, false, 0xFFFFFFFFFFFFFFFF}},
      {"CRC-64/XZ", {64, 0x42F0E1EBA9EA3693, 0xFFFFFFFFFFFFFFFF, true, true, 0xFFFFFFFFFFFFFFFF}, {"CRC-64/GO-ECMA"}},
  };
  return models;
}

const NamedCrc& crc_named(const std::string& name) {
  const size_t digits = std::min(name.find_first_of("0123456789"), name.size());
  const size_t width = std::strtoul(name.c_str() + digits, nullptr, 10);
  std::vector<std::string> of_its_width;
  std::vector<std::string> respelt;
  const NamedCrc* named = nullptr;
  for (const NamedCrc& crc : named_crcs()) {
    std::vector<std::string> names = crc.aliases;
    names.push_back(crc.name);
    for (const std::string& other : names) {
      if (name.size() == other.size() && strcasecmp(name.c_str(), other.c_str()) == 0)
        named = &crc;
      else if (letters_and_digits(name) == letters_and_digits(other))
        respelt.push_back(other);
    }
    if (crc.model.width == width) of_its_width.push_back(crc.name);
  }
  const auto is_another = [&](const std::string& other) {
    return other != named->name && std::ranges::count(named->aliases, other) == 0;
  };
  if (named != nullptr && std::ranges::any_of(respelt, is_another)) {
    remark("", fmt::format(R"("{}" is {}, 0x{}; "{}" is another CRC)", name,
                           name.find('-') == std::string::npos ? "5G's CRC" : named->name + " and not 5G's",
                           named->model.hex(named->model.polynomial), *std::ranges::find_if(respelt, is_another)));
  }
  if (named != nullptr) return *named;
  if (letters_and_digits(name) == "crc82darc") refuse("CRC-82/DARC is wider than the limit of 64 bits");
  // Names that differ by a letter or two are different CRCs, so none is guessed.
  refuse("there is no CRC model \"{:.60}\"; {}", name,
         !respelt.empty()       ? fmt::format("did you mean \"{}\"?", fmt::join(respelt, "\" or \""))
         : of_its_width.empty() ? "fecsim list crc gives the names"
                                : fmt::format("those of {} bits are {}", width, fmt::join(of_its_width, ", ")));
}

NamedCrc crc_named_or_written(const std::string& text) {
  if (text.find_first_of("0123456789") != 0 && text.find_first_of("+^") == std::string::npos) return crc_named(text);
  if (text.size() < 3 && text.find_first_not_of("0123456789") == std::string::npos)
    refuse(R"({} could be a width or a polynomial; name a model, such as "CRC11", or write it as in "x^3+x+1")", text);
  auto [bits, is_number] = parse_polynomial(text);
  while (!bits.empty() && bits.back() == 0) bits.pop_back();
  if (bits.size() < 2 || bits.size() > 65 ||
      std::ranges::count(bits, 0) + std::ranges::count(bits, 1) != std::ssize(bits))
    refuse(R"("{:.60}" is no binary polynomial of degree 1 to 64, such as "x^6+x^5+1")", text);
  if (bits[0] == 0) refuse(R"("{:.60}" lacks the term 1, which the polynomial of a CRC has)", text);
  CrcModel model{.width = bits.size() - 1};
  for (size_t i = 0; i < model.width; ++i) model.polynomial |= static_cast<uint64_t>(bits[i]) << i;
  const auto has_divisor = [&](const NamedCrc& crc) {
    return crc.model.width == model.width && crc.model.polynomial == model.polynomial;
  };
  const auto is_low_part = [&](const NamedCrc& crc) {
    return model.width < 64 && crc.model.polynomial == (model.polynomial | uint64_t{1} << model.width);
  };
  if (is_number &&
      (std::ranges::none_of(named_crcs(), has_divisor) || std::ranges::any_of(named_crcs(), is_low_part))) {
    refuse(
        R"({0:.60} could be the whole polynomial, or lack its top term; write "{1}" for the one, and "x^N+{1}" for a CRC of N bits)",
        text, polynomial_text(bits));
  }
  for (const NamedCrc& crc : named_crcs()) {
    if (has_divisor(crc) && crc.model.init == 0 && crc.model.xorout == 0 && !crc.model.refin && !crc.model.refout)
      return crc;
  }
  return {polynomial_text(bits), model};
}

CrcModel carried_crc_from(Arguments& arguments) {
  const NamedCrc crc = at_place(arguments.place_of("crc"), [&] { return crc_named_or_written(arguments.text("crc")); });
  arguments.set("crc", crc.name);
  return crc.model;
}

}  // namespace fecsim
