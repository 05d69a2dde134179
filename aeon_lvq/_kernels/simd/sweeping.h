// The sweep's vector code, in order. Included once for each instruction set, inside a nameless
// namespace, so that the linker cannot mix the copies.
#include "vector.h"
#include "scratch.h"
#include "packing.h"
#include "recurrence.h"
#include "workspace.h"
#include "sweep.h"
