#include "codes/families/crc_models.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {
namespace {

uint64_t checksum_of(const CrcModel& model, const std::string& bytes, size_t split = 0) {
  Checksum checksum(model);
  checksum.add(std::span(bytes).first(split));
  checksum.add(std::span(bytes).subspan(split));
  return checksum.value();
}

// Sends the bytes through the code, and reads its check bits as a number.
uint64_t check_bits_of(const std::string& code, const std::string& bytes) {
  const CrcModel model = parse_crc_model(code);
  Word message;
  for (const char byte : bytes) {
    for (int i = 0; i < 8; ++i) message.push_back(byte >> (model.refin ? i : 7 - i) & 1);
  }
  const Word word = parse_code(fmt::format("{},k={}", code, message.size()))->encode(message);
  uint64_t value = 0;
  for (size_t j = 0; j < model.width; ++j)
    value |= uint64_t{word[message.size() + j]} << (model.refout ? j : model.width - 1 - j);
  return value;
}

}  // namespace

TEST_CASE("every named CRC gives its published check value, as a checksum and as a code") {
  const std::map<std::string, uint64_t> published{{"CRC-3/GSM", 0x4},
                                                  {"CRC-3/ROHC", 0x6},
                                                  {"CRC-4/G-704", 0x7},
                                                  {"CRC-4/INTERLAKEN", 0xB},
                                                  {"CRC-5/EPC-C1G2", 0},
                                                  {"CRC-5/G-704", 0x7},
                                                  {"CRC-5/USB", 0x19},
                                                  {"CRC-6/CDMA2000-A", 0xD},
                                                  {"CRC-6/CDMA2000-B", 0x3B},
                                                  {"CRC-6/DARC", 0x26},
                                                  {"CRC-6/G-704", 0x6},
                                                  {"CRC-6/GSM", 0x13},
                                                  {"CRC-7/MMC", 0x75},
                                                  {"CRC-7/ROHC", 0x53},
                                                  {"CRC-7/UMTS", 0x61},
                                                  {"CRC-8/AUTOSAR", 0xDF},
                                                  {"CRC-8/BLUETOOTH", 0x26},
                                                  {"CRC-8/CDMA2000", 0xDA},
                                                  {"CRC-8/DARC", 0x15},
                                                  {"CRC-8/DVB-S2", 0xBC},
                                                  {"CRC-8/GSM-A", 0x37},
                                                  {"CRC-8/GSM-B", 0x94},
                                                  {"CRC-8/I-432-1", 0xA1},
                                                  {"CRC-8/I-CODE", 0x7E},
                                                  {"CRC-8/LTE", 0xEA},
                                                  {"CRC-8/MAXIM-DOW", 0xA1},
                                                  {"CRC-8/MIFARE-MAD", 0x99},
                                                  {"CRC-8/NRSC-5", 0xF7},
                                                  {"CRC-8/OPENSAFETY", 0x3E},
                                                  {"CRC-8/ROHC", 0xD0},
                                                  {"CRC-8/SAE-J1850", 0x4B},
                                                  {"CRC-8/SMBUS", 0xF4},
                                                  {"CRC-8/TECH-3250", 0x97},
                                                  {"CRC-8/WCDMA", 0x25},
                                                  {"CRC-10/ATM", 0x199},
                                                  {"CRC-10/CDMA2000", 0x233},
                                                  {"CRC-10/GSM", 0x12A},
                                                  {"CRC-11/FLEXRAY", 0x5A3},
                                                  {"CRC-11/UMTS", 0x61},
                                                  {"CRC-12/CDMA2000", 0xD4D},
                                                  {"CRC-12/DECT", 0xF5B},
                                                  {"CRC-12/GSM", 0xB34},
                                                  {"CRC-12/UMTS", 0xDAF},
                                                  {"CRC-13/BBC", 0x4FA},
                                                  {"CRC-14/DARC", 0x82D},
                                                  {"CRC-14/GSM", 0x30AE},
                                                  {"CRC-15/CAN", 0x59E},
                                                  {"CRC-15/MPT1327", 0x2566},
                                                  {"CRC-16/ARC", 0xBB3D},
                                                  {"CRC-16/CDMA2000", 0x4C06},
                                                  {"CRC-16/CMS", 0xAEE7},
                                                  {"CRC-16/DDS-110", 0x9ECF},
                                                  {"CRC-16/DECT-R", 0x7E},
                                                  {"CRC-16/DECT-X", 0x7F},
                                                  {"CRC-16/DNP", 0xEA82},
                                                  {"CRC-16/EN-13757", 0xC2B7},
                                                  {"CRC-16/GENIBUS", 0xD64E},
                                                  {"CRC-16/GSM", 0xCE3C},
                                                  {"CRC-16/IBM-3740", 0x29B1},
                                                  {"CRC-16/IBM-SDLC", 0x906E},
                                                  {"CRC-16/ISO-IEC-14443-3-A", 0xBF05},
                                                  {"CRC-16/KERMIT", 0x2189},
                                                  {"CRC-16/LJ1200", 0xBDF4},
                                                  {"CRC-16/MAXIM-DOW", 0x44C2},
                                                  {"CRC-16/MCRF4XX", 0x6F91},
                                                  {"CRC-16/MODBUS", 0x4B37},
                                                  {"CRC-16/NRSC-5", 0xA066},
                                                  {"CRC-16/OPENSAFETY-A", 0x5D38},
                                                  {"CRC-16/OPENSAFETY-B", 0x20FE},
                                                  {"CRC-16/PROFIBUS", 0xA819},
                                                  {"CRC-16/RIELLO", 0x63D0},
                                                  {"CRC-16/SPI-FUJITSU", 0xE5CC},
                                                  {"CRC-16/T10-DIF", 0xD0DB},
                                                  {"CRC-16/TELEDISK", 0xFB3},
                                                  {"CRC-16/TMS37157", 0x26B1},
                                                  {"CRC-16/UMTS", 0xFEE8},
                                                  {"CRC-16/USB", 0xB4C8},
                                                  {"CRC-16/XMODEM", 0x31C3},
                                                  {"CRC-17/CAN-FD", 0x4F03},
                                                  {"CRC-21/CAN-FD", 0xED841},
                                                  {"CRC-24/BLE", 0xC25A56},
                                                  {"CRC-24/FLEXRAY-A", 0x7979BD},
                                                  {"CRC-24/FLEXRAY-B", 0x1F23B8},
                                                  {"CRC-24/INTERLAKEN", 0xB4F3E6},
                                                  {"CRC-24/LTE-A", 0xCDE703},
                                                  {"CRC-24/LTE-B", 0x23EF52},
                                                  {"CRC-24/OPENPGP", 0x21CF02},
                                                  {"CRC-24/OS-9", 0x200FA5},
                                                  {"CRC-30/CDMA", 0x4C34ABF},
                                                  {"CRC-31/PHILIPS", 0xCE9E46C},
                                                  {"CRC-32/AIXM", 0x3010BF7F},
                                                  {"CRC-32/AUTOSAR", 0x1697D06A},
                                                  {"CRC-32/BASE91-D", 0x87315576},
                                                  {"CRC-32/BZIP2", 0xFC891918},
                                                  {"CRC-32/CD-ROM-EDC", 0x6EC2EDC4},
                                                  {"CRC-32/CKSUM", 0x765E7680},
                                                  {"CRC-32/ISCSI", 0xE3069283},
                                                  {"CRC-32/ISO-HDLC", 0xCBF43926},
                                                  {"CRC-32/JAMCRC", 0x340BC6D9},
                                                  {"CRC-32/MPEG-2", 0x376E6E7},
                                                  {"CRC-32/XFER", 0xBD0BE338},
                                                  {"CRC-40/GSM", 0xD4164FC646},
                                                  {"CRC-64/ECMA-182", 0x6C40DF5F0B497347},
                                                  {"CRC-64/GO-ISO", 0xB90956C775A41001},
                                                  {"CRC-8/HITAG", 0xB4},
                                                  {"CRC-16/M17", 0x772B},
                                                  {"CRC-32/MEF", 0xD2C22F51},
                                                  {"CRC-64/MS", 0x75D4B74F024ECEEA},
                                                  {"CRC-64/NVME", 0xAE8B14860A799888},
                                                  {"CRC-64/REDIS", 0xE9C6D914C4B8D9CA},
                                                  {"CRC-64/WE", 0x62EC59E3F1A4F00A},
                                                  {"CRC-64/XZ", 0x995DC9BBDF1939FA},
                                                  // 5G publishes no check values, so these are from a long division.
                                                  {"CRC6", 0x15},
                                                  {"CRC11", 0x5CA},
                                                  {"CRC24C", 0xF48279}};
  REQUIRE(named_crcs().size() == published.size());
  for (const NamedCrc& crc : named_crcs()) {
    CAPTURE(crc.name);
    CHECK(checksum_of(crc.model, "123456789") == published.at(crc.name));
    CHECK(check_bits_of("crc:model=" + crc.name, "123456789") == published.at(crc.name));
    for (const std::string& alias : crc.aliases) CHECK(crc_named(alias).name == crc.name);
  }
}

TEST_CASE("at every width a CRC's check bits are its checksum, however the bytes arrive") {
  SplitMix random(1);
  for (size_t width = 1; width <= 64; ++width) {
    const auto bits = [&] { return random.next() >> (64 - width); };
    const auto flag = [&] { return random.below(2) == 1; };
    const std::string code =
        fmt::format("crc:width={},polynomial=0x{:x},init={},xorout=0x{:x},refin={},refout={},zero_padding={}", width,
                    bits(), bits(), bits(), flag(), flag(), flag());
    std::string bytes(1 + random.below(40), 0);
    for (char& byte : bytes) byte = static_cast<char>(random.next());
    CAPTURE(code);
    CHECK(checksum_of(parse_crc_model(code), bytes, random.below(bytes.size())) == check_bits_of(code, bytes));
  }
}

TEST_CASE("without padding a CRC appends the remainder of the message itself") {
  // x^4 + x = x^2 modulo x^3 + x + 1
  CHECK(parse_code("crc:polynomial=1011,k=5,zero_padding=false")->encode(Word{1, 0, 0, 1, 0}) ==
        Word{1, 0, 0, 1, 0, 1, 0, 0});
}

TEST_CASE("a CRC that is not clearly given is refused with the way out") {
  CHECK_THROWS_WITH(parse_code("crc:polynomial=0x1021,k=8"), mentions("width"));
  CHECK_THROWS_WITH(parse_code("crc:polynomial=0x1021,width=8,k=8"), mentions("degree is 12"));
  CHECK_THROWS_WITH(parse_code("crc:polynomial=x^65+1,k=8"), mentions("1 to 64"));
  CHECK_THROWS_WITH(parse_code("crc:model=CRC-16/KERMT,k=8"), mentions("CRC-16/KERMIT"));
  CHECK_THROWS_WITH(parse_code("crc:model=CRC-8,init=0x100,k=8"), mentions("0xff"));
}

}  // namespace fecsim
