// All that a complete instruction set offers. Included as sweeping.h is.
#include "sweeping.h"
#include "wavefront.h"
#include "sweeper.h"
#include "scanner.h"
#include "bounds.h"

constexpr InstructionSet INSTRUCTIONS = {LVQ_NAME, new_sweeper, new_scanner, bounds};
