#include <fcntl.h>
#include <grp.h>
#include <gtest/gtest.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "checkpoint/file.hpp"
#include "support/handles.hpp"
#include "support/process.hpp"

namespace contact::testing {
namespace {

namespace fs = std::filesystem;

const Problem kForced{"p^2/2 - cos(x) + g*u - 0.3*x*cos(t)", {{"g", 0.1}}, {0.5, 0, 1}};
const std::string kData = CONTACT_TEST_DATA;

std::string contents(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

// A program that a test starts anew finds the same folder.
class Checkpoint : public ::testing::Test {
 protected:
  Checkpoint() {
    std::string fresh = (fs::temp_directory_path() / "contact-XXXXXX").string();
    const char* inherited = std::getenv("CONTACT_TEST_FOLDER");
    folder = inherited != nullptr ? inherited : mkdtemp(fresh.data());
    setenv("CONTACT_TEST_FOLDER", folder.c_str(), 1);
    path = folder + "/run";
  }

  ~Checkpoint() override {
    unsetenv("CONTACT_TEST_FOLDER");
    fs::remove_all(folder);
  }

  contact_status load_status(const contact_hamiltonian* callbacks = nullptr) const {
    contact_integrator* made = nullptr;
    const contact_status status = contact_integrator_load(path.c_str(), callbacks, "backend=interpreter", &made);
    EXPECT_EQ(made == nullptr, status != CONTACT_OK);
    contact_integrator_free(made);
    return status;
  }

  contact_status status_with(const std::string& bytes) const {
    std::ofstream(path, std::ios::binary) << bytes;
    return load_status();
  }

  long files() const { return std::distance(fs::directory_iterator(folder), {}); }

  std::string folder;
  std::string path;
};

IntegratorHandle study(const std::string& options) {
  auto integrator = make_integrator(kForced, options, {"p^2/2 - cos(x)", "g*u - 0.3*x*cos(t) | lift=rk4 substeps=2"});
  add_event(integrator, "p | direction=rising");
  add_event(integrator, "t - 7.3");
  ok(contact_integrator_track(integrator.get(), "jacobian", "parameters=g"));
  return integrator;
}

EnsembleHandle sweep(const std::string& options) {
  auto ensemble =
      make_ensemble(make_integrator({"p^2/2 + x^2/2 - a*u^2 + b*x*sin(t)", {{"a", 0}, {"b", 0.1}}, {0, 1, 0}}, options),
                    std::vector<State>(3, {0, 1, 0}), 0, "threads=1");
  const State a{0.01, 1, -0.01};
  ok(contact_ensemble_set_parameter(ensemble.get(), "a", a.data(), 3));
  return ensemble;
}

template <class Handle, class Save>
std::string in_memory(const Handle& handle, Save save) {
  std::int64_t needed = 0;
  ok(save(handle.get(), nullptr, 0, &needed));
  std::string bytes(static_cast<std::size_t>(needed), '?');
  EXPECT_EQ(save(handle.get(), bytes.data(), needed - 1, &needed), CONTACT_ERROR_SHORT_BUFFER);
  EXPECT_EQ(bytes.find_first_not_of('?'), std::string::npos);
  EXPECT_EQ(save(handle.get(), nullptr, needed, &needed), CONTACT_ERROR_ARGUMENT);
  ok(save(handle.get(), bytes.data(), needed, &needed));
  return bytes;
}

TEST_F(Checkpoint, InMemoryHasTheBytesOfTheFile) {
  const auto integrator = study("backend=interpreter");
  ok(contact_integrator_advance(integrator.get(), 7.3, 0.1));
  ok(contact_integrator_save(integrator.get(), path.c_str()));
  const std::string bytes = in_memory(integrator, contact_integrator_save_to_memory);
  EXPECT_EQ(bytes, contents(path));

  const auto size = static_cast<std::int64_t>(bytes.size());
  contact_integrator* made = nullptr;
  const auto load = [&](const char* from, std::int64_t count) {
    return contact_integrator_load_from_memory(from, count, nullptr, "backend=interpreter", &made);
  };
  EXPECT_TRUE(failed_with(load(bytes.data(), size - 1), CONTACT_ERROR_CHECKPOINT, {"from memory", "truncated"}));
  EXPECT_TRUE(failed_with(load(nullptr, 0), CONTACT_ERROR_CHECKPOINT, {"empty"}));
  EXPECT_EQ(load(nullptr, size), CONTACT_ERROR_ARGUMENT);
  EXPECT_EQ(load(bytes.data(), -1), CONTACT_ERROR_ARGUMENT);
  ok(load(bytes.data(), size));
  EXPECT_EQ(in_memory(IntegratorHandle(made, contact_integrator_free), contact_integrator_save_to_memory), bytes);

  const auto ensemble = sweep("backend=interpreter");
  contact_ensemble_step(ensemble.get(), 0.1, 73);
  ok(contact_ensemble_save(ensemble.get(), path.c_str()));
  const std::string members = in_memory(ensemble, contact_ensemble_save_to_memory);
  EXPECT_EQ(members, contents(path));
  contact_ensemble* again = nullptr;
  ok(contact_ensemble_load_from_memory(members.data(), static_cast<std::int64_t>(members.size()), nullptr, "", &again));
  EXPECT_EQ(in_memory(EnsembleHandle(again, contact_ensemble_free), contact_ensemble_save_to_memory), members);
}

TEST_F(Checkpoint, FromAnotherProcessGoesOnBitForBit) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto first_half = [this] {
    for (const std::string& backend : backends()) {
      const auto integrator = study(backend);
      ok(contact_integrator_advance(integrator.get(), 7.3, 0.1));
      ok(contact_integrator_save(integrator.get(), (path + backend).c_str()));
      const auto ensemble = sweep(backend);
      contact_ensemble_step(ensemble.get(), 0.1, 73);
      ok(contact_ensemble_save(ensemble.get(), (path + backend + "s").c_str()));
    }
    _exit(0);
  };
  ASSERT_EXIT(first_half(), ::testing::ExitedWithCode(0), "");

  for (const std::string& backend : backends()) {
    const auto whole = study(backend);
    const auto resumed = loaded(path + backend, backend);
    EXPECT_EQ(time_of(resumed), 7.3);
    ok(contact_integrator_advance(whole.get(), 7.3, 0.1));
    for (const auto* run : {&whole, &resumed}) ok(contact_integrator_advance(run->get(), 20.05, 0.1));
    EXPECT_EQ(outcome_of(resumed), outcome_of(whole));
    EXPECT_EQ(jacobian_of(resumed), jacobian_of(whole));
    EXPECT_EQ(description(resumed), description(whole));
    const Zeros zeros = zeros_of(resumed);
    EXPECT_EQ(zeros.events, (std::vector<std::int64_t>{0, 1, 0, 0}));
    EXPECT_EQ(zeros.states, zeros_of(whole).states);

    const auto all = sweep(backend);
    const auto rest = loaded_ensemble(path + backend + "s", backend + " threads=1");
    EXPECT_EQ(contact_ensemble_step(all.get(), 0.1, 200), CONTACT_ERROR_MEMBERS_FAILED);
    const std::string message = contact_last_error();
    EXPECT_TRUE(failed_with(contact_ensemble_step(rest.get(), 0.1, 127), CONTACT_ERROR_MEMBERS_FAILED, {message}));
    EXPECT_EQ(outcomes_of(rest, 3), outcomes_of(all, 3));
    EXPECT_EQ(description(rest), description(all));
  }
}

TEST_F(Checkpoint, KeepsThePlanOfEveryCaseOnAnyBackEnd) {
  for (const std::string& name : case_names()) {
    const auto [problem, t1, end] = reference_case(name);
    const auto integrator = make_integrator(problem, "backend=interpreter");
    ok(contact_integrator_step(integrator.get(), 0.01, 10));
    ok(contact_integrator_save(integrator.get(), path.c_str()));
    const auto same = loaded(path, "backend=interpreter");
    const auto other = loaded(path);
    EXPECT_EQ(description(same), description(integrator));
    for (const auto* run : {&integrator, &same, &other}) ok(contact_integrator_step(run->get(), 0.01, 10));
    const Outcome outcome = outcome_of(integrator, problem.z0.size());
    EXPECT_EQ(outcome_of(same, problem.z0.size()), outcome) << name;
    EXPECT_LT(distance(outcome_of(other, problem.z0.size()), outcome), 1e-13) << name;
  }
}

TEST_F(Checkpoint, KeepsAChosenSchemeAndALyapunovFrame) {
  const auto integrator = make_integrator(reference_case("double_well_long").problem);
  const std::string by_default = description(integrator);
  double h = 0;
  double error = 0;
  ok(contact_integrator_choose_step(integrator.get(), 20, 1e-12, nullptr, &h, &error));
  ASSERT_NE(description(integrator), by_default);
  ok(contact_integrator_track(integrator.get(), "lyapunov", nullptr));
  ok(contact_integrator_step(integrator.get(), h, 20));
  ok(contact_integrator_save(integrator.get(), path.c_str()));
  const auto resumed = loaded(path);
  std::vector<State> exponents;
  for (const auto* run : {&integrator, &resumed}) {
    ok(contact_integrator_advance(run->get(), 20, h));
    ok(contact_integrator_get_lyapunov(run->get(), exponents.emplace_back(3).data(), 3));
  }
  EXPECT_EQ(exponents[0], exponents[1]);
  EXPECT_EQ(description(resumed), description(integrator));
}

// A release that reads only format 1 can run the first of these, as long as it tracks nothing.
TEST_F(Checkpoint, KeepsSumsThatAreLoops) {
  for (const auto& [formula, format] : {std::pair{"sum(i=1:n, p[i]^2/m[i] + x[i]^4)", 1},
                                        {"sum(i=1:n, p[i]^2/(m[i] + x[i]^2) + x[i]^4)", 2},
                                        {"sum(i=1:n, p[i]^2/m[i] + x[i]^4) | lift=verlet", 2}}) {
    const auto integrator = make_integrator({formula, {}, State(25, 0.5)}, "sums=loop");
    ok(contact_integrator_set_parameter_array(integrator.get(), "m", State(12, 2).data(), 12));
    ok(contact_integrator_track(integrator.get(), "jacobian", "parameters=m[2]"));
    ok(contact_integrator_step(integrator.get(), 0.1, 3));
    ok(contact_integrator_save(integrator.get(), path.c_str()));
    const auto resumed = loaded(path);
    for (const auto* run : {&integrator, &resumed}) ok(contact_integrator_step(run->get(), 0.1, 10));
    EXPECT_EQ(outcome_of(resumed, 25), outcome_of(integrator, 25));
    EXPECT_EQ(jacobian_of(resumed), jacobian_of(integrator));
    EXPECT_EQ(description(resumed), description(integrator));
    EXPECT_EQ(contents(path)[8], 2);

    ok(contact_integrator_track(integrator.get(), "none", ""));
    ok(contact_integrator_save(integrator.get(), path.c_str()));
    EXPECT_EQ(contents(path)[8], format);
  }
}

TEST_F(Checkpoint, OfAForceGradientSchemeHasFormatTwoAndGoesOnBitForBit) {
  for (const auto& [options, format] : {std::pair{"scheme=force_gradient6", 2}, {"scheme=blanes_moan_srkn14a", 1}}) {
    const auto integrator = make_integrator({"p^2/2 - cos(x) + u/8", {}, {1, 0, 0}}, options);
    ok(contact_integrator_step(integrator.get(), 0.5, 3));
    ok(contact_integrator_save(integrator.get(), path.c_str()));
    EXPECT_EQ(contents(path)[8], format);
    const auto resumed = loaded(path);
    for (const auto* run : {&integrator, &resumed}) ok(contact_integrator_step(run->get(), 0.5, 10));
    EXPECT_EQ(outcome_of(resumed), outcome_of(integrator));
  }
}

TEST_F(Checkpoint, KeepsWhatIsNotSetYet) {
  contact_integrator* made = nullptr;
  ok(contact_integrator_create(make_hamiltonian({kForced.formula}).get(), nullptr, &made));
  ok(contact_integrator_save(IntegratorHandle(made, contact_integrator_free).get(), path.c_str()));
  const auto integrator = loaded(path);
  EXPECT_EQ(contact_integrator_step(integrator.get(), 0.1, 1), CONTACT_ERROR_NO_STATE);
  ok(contact_integrator_set_state(integrator.get(), 0, kForced.z0.data(), 3));
  EXPECT_EQ(contact_integrator_step(integrator.get(), 0.1, 1), CONTACT_ERROR_PARAMETER);
}

contact_status spring(void* /*user*/, double /*t*/, const double* y, int64_t /*length*/, double* value, double* slope) {
  *value = y[0] * y[0] / 2;
  *slope = y[0];
  return CONTACT_OK;
}

TEST_F(Checkpoint, TakesItsCallbacksAgainAndKeepsTheirOptions) {
  const auto with = [](const std::vector<std::string>& formulas, const char* kind, const char* options,
                       std::int64_t n = 1) {
    auto hamiltonian = make_hamiltonian(formulas, n);
    ok(contact_hamiltonian_add_function(hamiltonian.get(), kind, spring, nullptr, options));
    return hamiltonian;
  };
  const auto integrator = make_integrator(with({"p^2/2 + g*u"}, "potential", "lift=verlet substeps=3"), kForced);
  ok(contact_integrator_save(integrator.get(), path.c_str()));
  EXPECT_TRUE(failed_with(load_status(), CONTACT_ERROR_ARGUMENT, {"piece 2", "potential"}));
  EXPECT_TRUE(failed_with(load_status(with({}, "kinetic", "").get()), CONTACT_ERROR_ARGUMENT, {"potential"}));
  EXPECT_TRUE(failed_with(load_status(with({}, "potential", "", 2).get()), CONTACT_ERROR_ARGUMENT, {"n = 2"}));
  const auto resumed = loaded(path, "", with({}, "potential", "").get());
  EXPECT_EQ(restarted(resumed, kForced, 1, 10), restarted(integrator, kForced, 1, 10));
  EXPECT_EQ(description(resumed), description(integrator));
}

// The files were written at t = 7.3, by the runs that are repeated here.
TEST_F(Checkpoint, OfFormatOneStillOpens) {
  const auto old = loaded(kData + "/integrator-1.checkpoint");
  const auto fresh = study("scheme=blanes_moan_s6");
  for (const auto* run : {&old, &fresh}) ok(contact_integrator_advance(run->get(), 20, 0.1));
  EXPECT_LT(distance(outcome_of(old), outcome_of(fresh)), 1e-13);
  EXPECT_LT(distance(outcome_of(old), solution(kForced, 20, 200)), 1e-5);
  EXPECT_LT(distance({jacobian_of(old)}, {jacobian_of(fresh)}), 1e-12);
  EXPECT_EQ(zeros_of(old).events, (std::vector<std::int64_t>{0, 1, 0, 0}));
  EXPECT_EQ(description(old).find("other flows"), std::string::npos);

  const auto members = loaded_ensemble(kData + "/ensemble-1.checkpoint");
  const auto again = sweep("");
  for (const auto* run : {&members, &again}) {
    EXPECT_TRUE(failed_with(contact_ensemble_advance(run->get(), 20, 0.1), CONTACT_ERROR_MEMBERS_FAILED, {"Member 1"}));
  }
  for (std::size_t i = 0; i < 3; ++i) EXPECT_LT(distance(outcomes_of(members, 3)[i], outcomes_of(again, 3)[i]), 1e-12);
  EXPECT_EQ(description(members).find("other flows"), std::string::npos);
}

contact_status cancel(void* /*user*/, double /*t*/, double /*fraction*/) { return 1; }

// Both have been cancelled on their way to t = 20, and the members stand at different times.
std::pair<IntegratorHandle, EnsembleHandle> on_their_way() {
  auto integrator = study("tolerance=1e-10");
  auto ensemble = sweep("tolerance=1e-15");
  ok(contact_integrator_set_progress(integrator.get(), cancel, nullptr, "every=40"));
  ok(contact_ensemble_set_progress(ensemble.get(), cancel, nullptr, "every=30"));
  EXPECT_EQ(contact_integrator_advance(integrator.get(), 20, 0), CONTACT_ERROR_CANCELLED);
  EXPECT_EQ(contact_ensemble_advance(ensemble.get(), 20, 0), CONTACT_ERROR_CANCELLED);
  ok(contact_integrator_set_progress(integrator.get(), nullptr, nullptr, nullptr));
  ok(contact_ensemble_set_progress(ensemble.get(), nullptr, nullptr, nullptr));
  return {std::move(integrator), std::move(ensemble)};
}

// The files must give the runs that were never saved, to within this error.
void expect_to_go_on(const std::string& of_integrator, const std::string& of_ensemble, double error) {
  const auto [integrator, ensemble] = on_their_way();
  const auto resumed = loaded(of_integrator);
  const auto members = loaded_ensemble(of_ensemble);
  for (const auto* run : {&integrator, &resumed}) ok(contact_integrator_advance(run->get(), 20, 0));
  EXPECT_LE(distance(outcome_of(resumed), outcome_of(integrator)), error);
  EXPECT_LE(distance({jacobian_of(resumed)}, {jacobian_of(integrator)}), error);
  EXPECT_EQ(zeros_of(resumed).events, (std::vector<std::int64_t>{0, 1, 0, 0}));
  for (const auto* run : {&ensemble, &members}) {
    EXPECT_TRUE(failed_with(contact_ensemble_advance(run->get(), 20, 0), CONTACT_ERROR_MEMBERS_FAILED, {"Member 1"}));
  }
  for (const std::size_t i : {0U, 2U})
    EXPECT_LE(distance(outcomes_of(members, 3)[i], outcomes_of(ensemble, 3)[i]), error);
}

TEST_F(Checkpoint, OfVariableStepsHasFormatTwoAndGoesOnBitForBit) {
  const auto [integrator, ensemble] = on_their_way();
  ok(contact_integrator_save(integrator.get(), path.c_str()));
  ok(contact_ensemble_save(ensemble.get(), (path + "s").c_str()));
  EXPECT_EQ(contents(path)[8], 2);
  EXPECT_EQ(contents(path + "s")[8], 2);
  expect_to_go_on(path, path + "s", 0);
  ok(contact_integrator_save(study("").get(), path.c_str()));
  EXPECT_EQ(contents(path)[8], 1);
}

TEST_F(Checkpoint, OfFormatTwoStillOpens) {
  expect_to_go_on(kData + "/integrator-2.checkpoint", kData + "/ensemble-2.checkpoint", 1e-7);
}

TEST_F(Checkpoint, ThatIsTruncatedAlteredForeignOrNewerIsRefused) {
  const std::string good = contents(kData + "/integrator-1.checkpoint");
  ok(status_with(good));
  for (std::size_t i = 0; i < good.size(); ++i) {
    ASSERT_TRUE(failed_with(status_with(good.substr(0, i)), CONTACT_ERROR_CHECKPOINT, {i == 0 ? "empty" : "truncated"}))
        << i;
    std::string altered = good;
    altered[i] = static_cast<char>(altered[i] ^ (1 << i % 8));
    ASSERT_TRUE(failed_with(status_with(altered), CONTACT_ERROR_CHECKPOINT, {i < 32 ? path : "checksum"})) << i;
    ASSERT_EQ(contents(path), altered);
  }
  EXPECT_TRUE(failed_with(status_with(good + "x"), CONTACT_ERROR_CHECKPOINT, {"length"}));
  EXPECT_TRUE(failed_with(status_with("t,x,u,p\n"), CONTACT_ERROR_CHECKPOINT, {"not a checkpoint"}));
  EXPECT_TRUE(failed_with(status_with(std::string(good).replace(8, 1, "\3")), CONTACT_ERROR_CHECKPOINT,
                          {"format is 3", "newer"}));
  EXPECT_TRUE(failed_with(status_with(contents(kData + "/ensemble-1.checkpoint")), CONTACT_ERROR_CHECKPOINT,
                          {"contact_ensemble_load"}));
  fs::remove(path);
  EXPECT_TRUE(failed_with(load_status(), CONTACT_ERROR_FILE, {path, "No such file"}));
}

TEST_F(Checkpoint, WithASoundChecksumAndAWrongBodyIsRefused) {
  CheckpointWriter file(path);
  file.text("integrator");
  file.integer(1);
  file.integer(std::uint64_t{1} << 60U);
  file.commit(1);
  EXPECT_TRUE(failed_with(load_status(), CONTACT_ERROR_CHECKPOINT, {"damaged"}));
}

TEST_F(Checkpoint, ReplacesOnlyARegularFileAndKeepsItsLinkAndMode) {
  const auto integrator = make_integrator(kForced, "backend=interpreter");
  const auto save = [&](const std::string& to) { return contact_integrator_save(integrator.get(), to.c_str()); };
  EXPECT_TRUE(failed_with(save(folder), CONTACT_ERROR_FILE, {"regular"}));
  EXPECT_TRUE(failed_with(save(path + "/deeper"), CONTACT_ERROR_FILE, {"No such file"}));
  EXPECT_EQ(save(""), CONTACT_ERROR_FILE);
  ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
  EXPECT_EQ(save(path), CONTACT_ERROR_FILE);
  EXPECT_EQ(load_status(), CONTACT_ERROR_FILE);
  fs::remove(path);

  fs::create_symlink("run", folder + "/link");
  ok(save(folder + "/link"));
  fs::permissions(path, fs::perms(0640));
  ok(save(folder + "/link"));
  EXPECT_TRUE(fs::is_symlink(folder + "/link"));
  EXPECT_EQ(fs::status(path).permissions(), fs::perms(0640));
  ok(load_status());
  EXPECT_EQ(files(), 2);
}

TEST_F(Checkpoint, KeepsTheOwnerAndTheGroupAsFarAsTheUserMay) {
  const auto integrator = make_integrator(kForced, "backend=interpreter");
  const auto save = [&] { return contact_integrator_save(integrator.get(), path.c_str()); };
  const auto saved_by = [&](uid_t user, gid_t second_group) {
    EXPECT_EQ(in_child([&] {
                return setgroups(1, &second_group) == 0 && setgid(user) == 0 && setuid(user) == 0 ? save() : -1;
              }),
              0);
    struct stat status {};
    stat(path.c_str(), &status);
    return std::array{status.st_uid, status.st_gid, status.st_mode & 0777U};
  };
  ok(save());
  if (geteuid() != 0 || chown(path.c_str(), 1001, 2000) != 0) GTEST_SKIP() << "this user cannot act as others";
  fs::permissions(folder, fs::perms::all);
  fs::permissions(path, fs::perms(0664));
  EXPECT_EQ(saved_by(0, 0), (std::array{1001U, 2000U, 0664U}));
  EXPECT_EQ(saved_by(1002, 2000), (std::array{1002U, 2000U, 0664U}));
  EXPECT_EQ(saved_by(1002, 3000), (std::array{1002U, 1002U, 0644U}));
}

TEST_F(Checkpoint, KeepsTheAccessControlListAndTheAttributes) {
  const auto integrator = make_integrator(kForced, "backend=interpreter");
  ok(contact_integrator_save(integrator.get(), path.c_str()));
  // As Linux stores "user::rw- user:1001:r-- group::--- mask::r-- other::---". After a version, each entry has its
  // rights and its kind in one word, and then an id.
  using List = std::array<std::uint32_t, 11>;
  const List list{2, 0x60001, ~0U, 0x40002, 1001, 0x00004, ~0U, 0x40010, ~0U, 0x00020, ~0U};
  const std::array names{"system.posix_acl_access", "user.note"};
  for (const char* name : names) {
    if (setxattr(path.c_str(), name, &list, sizeof list, 0) != 0) GTEST_SKIP() << "this file system has no " << name;
  }
  ok(contact_integrator_save(integrator.get(), path.c_str()));
  for (const char* name : names) {
    List kept{};
    getxattr(path.c_str(), name, &kept, sizeof kept);
    EXPECT_EQ(kept, list) << name;
  }
}

TEST_F(Checkpoint, ToAnOpenFileThatHasLostItsNameIsRefused) {
  const auto integrator = make_integrator(kForced, "backend=interpreter");
  const int descriptor = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  const std::string link = "/proc/self/fd/" + std::to_string(descriptor);
  fs::remove(path);
  EXPECT_TRUE(failed_with(contact_integrator_save(integrator.get(), link.c_str()), CONTACT_ERROR_FILE, {"no folder"}));
  EXPECT_EQ(files(), 0);

  // This is how the link reads, and it is a proper name for another file.
  path += " (deleted)";
  for (int time = 0; time < 2; ++time) ok(contact_integrator_save(integrator.get(), path.c_str()));
  EXPECT_EQ(contact_integrator_save(integrator.get(), link.c_str()), CONTACT_ERROR_FILE);
  close(descriptor);
}

class CheckpointWithoutRoom : public Checkpoint {
 protected:
  // Saves a small ensemble, and then fails to save a large one over it.
  int save_twice(const std::string& cause) const {
    if (contact_ensemble_save(small.get(), path.c_str()) != CONTACT_OK) return 1;
    const std::string before = contents(path);
    if (!failed_with(contact_ensemble_save(large.get(), path.c_str()), CONTACT_ERROR_FILE, {cause, "unchanged"}))
      return 2;
    return contents(path) == before && files() == 1 ? 0 : 3;
  }

  IntegratorHandle integrator = make_integrator(kForced, "backend=interpreter");
  EnsembleHandle small = make_ensemble(integrator, {kForced.z0});
  EnsembleHandle large = make_ensemble(integrator, std::vector<State>(10'000, kForced.z0));
};

TEST_F(CheckpointWithoutRoom, OnAFullDiskLeavesTheOldFile) {
  constexpr int kNoDisk = 77;
  const int status = in_child([this] {
    const bool alone = unshare(CLONE_NEWNS) == 0 && mount(nullptr, "/", nullptr, MS_REC | MS_PRIVATE, nullptr) == 0;
    return alone && mount("tmpfs", folder.c_str(), "tmpfs", 0, "size=64k") == 0 ? save_twice("No space") : kNoDisk;
  });
  if (status == kNoDisk) GTEST_SKIP() << "this user cannot mount a small file system";
  EXPECT_EQ(status, 0);
}

TEST_F(CheckpointWithoutRoom, UnderALimitOnFilesLeavesTheOldFile) {
  EXPECT_EQ(in_child([this] {
              const rlimit limit{65536, 65536};
              return setrlimit(RLIMIT_FSIZE, &limit) == 0 ? save_twice("too large") : 4;
            }),
            0);
}

TEST_F(CheckpointWithoutRoom, KilledWhileItWritesLeavesTheOldFile) {
  ok(contact_ensemble_save(small.get(), path.c_str()));
  const std::string before = contents(path);
  EXPECT_EQ(in_child([this] {
              CheckpointWriter file(path);
              file.numbers(State(100'000));
              return std::raise(SIGKILL);
            }),
            -SIGKILL);
  EXPECT_EQ(contents(path), before);
}

}  // namespace
}  // namespace contact::testing
