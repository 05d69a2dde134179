// The sweep's vector code, in order. Included once for each instruction set, inside a nameless
// namespace, so that the linker cannot mix the copies.
#include "vector.h"
#include "scratch.h"
#include "band.h"
#include "packing.h"
#include "recurrence.h"
#include "sweep.h"
#include "sweeper.h"
#include "bounds.h"

constexpr InstructionSet INSTRUCTIONS = {LVQ_NAME, new_sweeper, bounds};
