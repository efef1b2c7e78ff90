// Ctrl-C and its kin, as a request to save and stop.
#pragma once

namespace fecsim {

// From now on the first SIGINT, SIGTERM or SIGHUP only sets `interrupted`. A second ends the process at once.
void catch_interrupts();
bool interrupted();

}  // namespace fecsim
