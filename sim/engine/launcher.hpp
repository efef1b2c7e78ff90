// What a launcher such as mpirun or srun tells a process through its environment, before any use of MPI.
#pragma once

#include <string>

namespace fecsim {

struct Launch {
  // How MPI finds the other ranks. Open MPI speaks the first, and MPICH and its descendants the second.
  enum class Protocol { pmix, pmi, none };

  std::string launcher = {};  // for messages
  Protocol protocol = Protocol::none;
  bool is_slurm = false;
  int ranks = 1;
  int ranks_here = 1;  // on this machine
};

Launch this_launch();

// The tasks on a node, counted from 0, in a list of Slurm's such as "4(x2),3".
int tasks_on_node(const std::string& list, int node);

// The cores of this machine that the launcher has for all its ranks, whether or not it binds each to some of them.
int cores_of_launcher();

}  // namespace fecsim
