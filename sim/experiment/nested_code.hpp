// Codes as parameters of other codes.
#pragma once

#include <atomic>
#include <mutex>

#include "sim/experiment/code_entry.hpp"

namespace fecsim::experiment {

// Every code, or list of codes, that a parameter stands for. Each is made when first asked for, and then shared.
// Short forms and file names in `json` are replaced by their objects.
Sweep read_nested(const Parameter& parameter, Json& json, const std::string& place, const std::filesystem::path& folder,
                  const Nesting& outer);

// What stands behind a Part: one code, with at most one named decoder.
class NestedCode : public Part::Source {
 public:
  // `choice` counts through the decoders of the entry.
  NestedCode(std::shared_ptr<const CodeEntry> entry, std::shared_ptr<const MadeCode> made, size_t choice);
  static const NestedCode& of(const Part& part) { return dynamic_cast<const NestedCode&>(part.source()); }

  std::shared_ptr<const Code> code() const override { return made_->code; }
  const std::string& place() const override { return entry_->grid.place; }
  bool names_decoder() const override { return named_ != nullptr; }
  const Decoder& decoder() const override;

  const MadeCode& made() const { return *made_; }
  const DecoderEntry* named_decoder() const { return named_; }
  Arguments decoder_arguments() const;
  Json json() const;
  LabelDraft label() const;

 private:
  friend uint64_t named_decoders_key(const Parts& parts);
  friend class DecoderUse;

  std::shared_ptr<const CodeEntry> entry_;
  std::shared_ptr<const MadeCode> made_;
  const DecoderEntry* named_ = nullptr;
  size_t index_ = 0;  // in the named decoder's grid
  mutable std::mutex building_;
  mutable std::shared_ptr<const Decoder> decoder_;
  mutable std::atomic<size_t> requests_ = 0;
};

// The codes that a value holds; none unless it is of a nested kind.
Parts parts_in(const Value& value);

// A hash of the decoders named in `parts`, at any depth, or 0 if there are none.
uint64_t named_decoders_key(const Parts& parts);

// Sees which parts, at any depth, are asked for their decoders from now on.
class DecoderUse {
 public:
  explicit DecoderUse(Parts parts);

  Parts asked() const;
  // Refuses a named decoder that neither `user` nor the code itself has asked for.
  void require_all(const MadeCode& made, const std::string& user) const;

 private:
  std::vector<std::pair<Part, size_t>> requests_before_;
};

}  // namespace fecsim::experiment
