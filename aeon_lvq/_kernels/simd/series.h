// A series as the compiled code sees it.
#pragma once

#include <cstddef>

namespace lvq {

using Index = std::ptrdiff_t;

struct Series {
    const void* values;     // (channels, length), C order
    const void* relevance;  // weights of the same shape and type, or null
    Index length;
    bool is_double;
};

}  // namespace lvq
