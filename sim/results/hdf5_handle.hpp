// What reading and writing HDF5 share.
#pragma once

#include <hdf5.h>

#include <stdexcept>
#include <utility>

namespace fecsim::hdf5 {

struct LibraryError : std::runtime_error {
  LibraryError() : std::runtime_error("the HDF5 library could not lay out the results") {}
};

template <class Status>
Status checked(Status status) {
  if (status < 0) throw LibraryError();
  return status;
}

class Handle {
 public:
  explicit Handle(hid_t id) : id_(checked(id)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

inline void silence_library() {
  H5dont_atexit();  // after a damaged file its clean-up prints too
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

inline Handle text_type(H5T_cset_t characters = H5T_CSET_UTF8, size_t width = H5T_VARIABLE) {
  Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, width));
  checked(H5Tset_cset(type, characters));
  return type;
}

}  // namespace fecsim::hdf5
