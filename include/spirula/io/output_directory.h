#pragma once

#include <spirula/io/files.h>

namespace spirula {

/// Throws InputError unless the directory can be written, or created. Leaves nothing behind.
void check_output_directory(const Path &directory);

/// Creates the directory. The files of an earlier run in it move to `earlier/N`.
void start_output_directory(const Path &directory);

} // namespace spirula
