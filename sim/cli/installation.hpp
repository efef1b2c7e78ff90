// The files that come with the program, whether it is installed or still in its build folder.
#pragma once

#include <filesystem>
#include <set>
#include <string>

namespace fecsim {

// The folder that holds the Python package.
std::filesystem::path python_folder();
std::filesystem::path examples_folder();
std::set<std::filesystem::path> example_files();

// `given`, unless there is no such file and it is the bare name of an example.
std::string experiment_file(const std::string& given);

}  // namespace fecsim
