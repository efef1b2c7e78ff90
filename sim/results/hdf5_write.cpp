#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "sim/results/additions.hpp"
#include "sim/results/damage.hpp"
#include "sim/results/hdf5.hpp"
#include "sim/results/hdf5_handle.hpp"
#include "sim/text/text.hpp"

namespace fecsim {
namespace {

using namespace hdf5;

constexpr size_t kImageIncrement = size_t{1} << 18;

// Calls `write(type, data)` with an attribute's value or a dataset's rows in the form that the library takes.
void with_buffer(uint64_t value, const auto& write) { write(H5T_NATIVE_UINT64, &value); }
void with_buffer(double value, const auto& write) { write(H5T_NATIVE_DOUBLE, &value); }
void with_buffer(const std::vector<uint64_t>& rows, const auto& write) { write(H5T_NATIVE_UINT64, rows.data()); }
void with_buffer(const std::vector<double>& rows, const auto& write) { write(H5T_NATIVE_DOUBLE, rows.data()); }

// Text of variable length lies outside the object's header, so an attribute is not held to the header's 64 kB. It is
// also what h5py gives as a str.
void with_buffer(const std::string& value, const auto& write) {
  const char* pointer = value.c_str();
  write(text_type(), &pointer);
}

// Octave loads nothing of a file in which a dataset's text is of variable length or is declared as UTF-8, and it drops
// the last byte of each row. The least width keeps many short rows within what a reader lets a file unpack to.
void with_buffer(const std::vector<std::string>& rows, const auto& write) {
  size_t width = 16;
  for (const std::string& row : rows) width = std::max(width, row.size() + 1);
  std::string bytes(width * rows.size(), '\0');
  for (size_t i = 0; i < rows.size(); ++i) rows[i].copy(&bytes[i * width], width);
  write(text_type(std::ranges::all_of(bytes, text::is_ascii) ? H5T_CSET_ASCII : H5T_CSET_UTF8, width), bytes.data());
}

void write_attribute(hid_t owner, const Attribute& attribute) {
  const Handle space(H5Screate(H5S_SCALAR));
  const auto write = [&](hid_t type, const void* data) {
    const Handle made(H5Acreate2(owner, attribute.name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT));
    checked(H5Awrite(made, type, data));
  };
  std::visit([&](const auto& value) { with_buffer(value, write); }, attribute.value);
}

void write_dataset(hid_t owner, const Dataset& dataset) {
  const hsize_t rows = dataset.size();
  const Handle space(H5Screate_simple(1, &rows, nullptr));
  const auto write = [&](hid_t type, const void* data) {
    const Handle made(H5Dcreate2(owner, dataset.name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    if (rows > 0) checked(H5Dwrite(made, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data));
    write_attribute(made, {"description", dataset.description});
  };
  std::visit([&](const auto& values) { with_buffer(values, write); }, dataset.values);
}

void copy_addition(hid_t place, const Addition& addition) {
  if (addition.attribute.empty()) return addition.copy_to(place, addition.member);
  if (addition.member.empty()) return addition.copy_to(place, addition.attribute);
  if (checked(H5Lexists(place, addition.member.c_str(), H5P_DEFAULT)) > 0)
    addition.copy_to(Handle(H5Oopen(place, addition.member.c_str(), H5P_DEFAULT)), addition.attribute);
}

void write_group(hid_t place, const Group& group, const std::string& path, std::set<std::string>& own_paths) {
  for (const Attribute& attribute : group.attributes) {
    if (group.was_added("", attribute.name)) continue;
    write_attribute(place, attribute);
    own_paths.insert(path_of_attribute(path, attribute.name));
  }
  for (const Dataset& dataset : group.datasets) {
    if (group.was_added(dataset.name)) continue;
    write_dataset(place, dataset);
    own_paths.insert(path_of_member(path, dataset.name));
  }

  // Readers then meet members in the order written, and curve 1000 after curve 999.
  const Handle ordered(H5Pcreate(H5P_GROUP_CREATE));
  checked(H5Pset_link_creation_order(ordered, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  for (const Group& child : group.groups) {
    if (group.was_added(child.name)) continue;
    write_group(Handle(H5Gcreate2(place, child.name.c_str(), H5P_DEFAULT, ordered, H5P_DEFAULT)), child,
                *own_paths.insert(path_of_member(path, child.name)).first, own_paths);
  }
  for (const Addition& addition : group.additions) copy_addition(place, addition);
}

}  // namespace

std::vector<char> hdf5_image(const Group& root) {
  silence_library();
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_fapl_core(access, kImageIncrement, /*backing_store=*/false));
  // The library first tries to open the name on disk, so it is one that no file can have. Threads need one each.
  const std::string name = fmt::format("/dev/null/{}", fmt::ptr(&access));
  const Handle file(H5Fcreate(name.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
  std::set<std::string> own_paths;
  write_group(file, root, "", own_paths);
  write_attribute(file, {kOwnPaths, fmt::to_string(fmt::join(own_paths, "\n"))});
  checked(H5Fflush(file, H5F_SCOPE_GLOBAL));
  std::vector<char> image(checked(H5Fget_file_image(file, nullptr, 0)));
  checked(H5Fget_file_image(file, image.data(), image.size()));
  append_checksum(image);
  return image;
}

}  // namespace fecsim
