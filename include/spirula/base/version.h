#pragma once

namespace spirula {

const char *version();

} // namespace spirula
