#include <spirula/base/errors.h>
#include <spirula/io/files.h>

#include <deal.II/base/mpi.h>

#include <fcntl.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

namespace spirula {

bool is_first_rank() {
  return dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
}

std::string from_first_rank(const std::function<std::string()> &action) {
  std::string text;
  bool failed = false;
  try {
    if (is_first_rank())
      text = action();
  } catch (const InputError &error) {
    text = error.what();
    failed = true;
  }
  std::array<int, 2> header{static_cast<int>(text.size()), failed ? 1 : 0};
  MPI_Bcast(header.data(), 2, MPI_INT, 0, MPI_COMM_WORLD);
  text.resize(header[0]);
  MPI_Bcast(text.data(), header[0], MPI_CHAR, 0, MPI_COMM_WORLD);
  if (header[1] != 0)
    throw InputError(text);
  return text;
}

std::string read_file(const Path &path) {
  std::ifstream file(path, std::ios::binary);
  if (!file)
    throw InputError("Cannot read " + path.string() + ": " + std::strerror(errno) + ".");
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

void replace_file(const Path &path, const std::string &content) {
  const Path draft = path.string() + ".part";
  const int file = open(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
  bool good = file >= 0;
  for (std::size_t done = 0; good && done < content.size();) {
    const ssize_t count = write(file, &content[done], content.size() - done);
    good = count >= 0 || errno == EINTR;
    done += std::max<ssize_t>(count, 0);
  }
  good = good && fsync(file) == 0;
  const int cause = errno;
  if (file >= 0)
    close(file);
  if (!good) {
    unlink(draft.c_str());
    throw std::system_error(cause, std::generic_category(), "Cannot write " + path.string());
  }
  std::filesystem::rename(draft, path);
}

} // namespace spirula
