#include "fecsim/run.hpp"

int main(int argc, char** argv) { return fecsim::run_program(argc, argv); }
