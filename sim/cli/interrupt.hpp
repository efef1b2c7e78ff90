// Ctrl-C and its kin, as a request to save and stop.
#pragma once

namespace fecsim {

// From now on the first SIGINT, SIGTERM or SIGHUP only calls `request_stop`. A second ends the process at once.
void catch_interrupts();

}  // namespace fecsim
