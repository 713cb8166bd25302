#include "app/io/files.h"

#include <spirula/base/errors.h>

#include <deal.II/base/mpi.h>

#include <fcntl.h>
#include <unistd.h>

#include <fstream>

namespace spirula {

namespace {

Path draft_of(const Path &path) {
  return path.string() + ".part";
}

void write_draft(const Path &path, const std::vector<FilePiece> &pieces, const int flags) {
  const int file = open(draft_of(path).c_str(), O_WRONLY | flags, 0666);
  bool good = file >= 0;
  for (const auto &[offset, bytes] : pieces)
    for (std::size_t done = 0; good && done < bytes.size();) {
      const ssize_t count =
          pwrite(file, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
      good = count >= 0 || errno == EINTR;
      done += std::max<ssize_t>(count, 0);
    }
  good = good && fsync(file) == 0;
  const int cause = errno;
  if (file >= 0)
    close(file);
  if (!good) {
    unlink(draft_of(path).c_str());
    throw std::system_error(cause, std::generic_category(), "Cannot write " + path.string());
  }
}

} // namespace

bool exists_for_all(MPI_Comm communicator, const Path &path,
                    const std::filesystem::file_type type) {
  return holds_on_first_rank(communicator, [&] {
    std::error_code error;
    return std::filesystem::status(path, error).type() == type;
  });
}

std::string read_text_file(const Path &path, const std::size_t max_size) {
  std::ifstream file(path, std::ios::binary);
  std::string content(max_size + 1, '\0');
  if (!file || file.read(content.data(), static_cast<std::streamsize>(content.size())).bad())
    throw InputError("cannot read " + path.string() + ": " + std::strerror(errno) + ".");
  content.resize(file.gcount());
  if (content.size() > max_size)
    throw InputError(path.string() + " is larger than the limit of " + std::to_string(max_size) +
                     " bytes.");
  return content;
}

void replace_file(const Path &path, const std::string &content) {
  write_draft(path, {{0, content}}, O_CREAT | O_TRUNC);
  std::filesystem::rename(draft_of(path), path);
}

void replace_file_together(MPI_Comm communicator, const Path &path,
                           const std::vector<FilePiece> &pieces) {
  // On NFS, writers that have a file open together can undo each other's part of a page. It does
  // promise that whoever opens a file or a directory sees all from those that have closed it.
  const unsigned int rank = mpi::this_mpi_process(communicator);
  for (unsigned int turn = 0; turn < mpi::n_mpi_processes(communicator); ++turn) {
    if (turn == rank) {
      close(open(std::filesystem::absolute(path).parent_path().c_str(), O_RDONLY | O_DIRECTORY));
      write_draft(path, pieces, rank == 0 ? O_CREAT | O_TRUNC : 0);
    }
    MPI_Barrier(communicator);
  }
  if (is_first_rank(communicator))
    std::filesystem::rename(draft_of(path), path);
  MPI_Barrier(communicator);
}

} // namespace spirula
