// Rank 0 broadcasts and then gathers: first the plan, then each round's orders. An empty broadcast dismisses.
#include "sim/engine/team.hpp"

#include <cstring>
#include <map>

#include "sim/engine/dealer.hpp"
#include "sim/engine/shards.hpp"
#include "sim/engine/stratified/source.hpp"
#include "sim/experiment/experiment.hpp"

namespace fecsim {
namespace {

// A task without its pointers.
struct Order {
  size_t curve;
  size_t point;
  uint64_t first;
  uint64_t end;
  int rank;
  bool in_stratum;
  bool enumerated;
  Hits hits;
};

struct Outcome {
  Tally tally;
  double seconds;
};

// What a rank says once it has the plan.
struct Greeting {
  uint64_t fingerprint;
  int threads;
};

template <class Value>
std::string pack(const std::vector<Value>& values) {
  static_assert(std::is_trivially_copyable_v<Value>);
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)};
}

template <class Value>
std::vector<Value> unpack(std::string_view bytes) {
  std::vector<Value> values(bytes.size() / sizeof(Value));
  if (!values.empty()) std::memcpy(values.data(), bytes.data(), values.size() * sizeof(Value));
  return values;
}

// A rank must reply whatever happens, or the others would wait for ever. The first byte tells an answer from an error.
std::string reply_of(const std::function<std::string()>& work) {
  try {
    return "+" + work();
  } catch (const std::exception& error) {
    return std::string("-") + error.what();
  }
}

template <class Value>
std::vector<std::vector<Value>> gather_answers(const Ranks& ranks, const std::string& own_reply) {
  std::vector<std::vector<Value>> answers;
  for (const std::string_view reply : ranks.gather(own_reply)) {
    if (reply.front() == '-') throw std::runtime_error(fmt::format("rank {}: {}", answers.size(), reply.substr(1)));
    answers.push_back(unpack<Value>(reply.substr(1)));
  }
  return answers;
}

std::string greeting(const Plan& plan, int threads) {
  uint64_t fingerprint = kStreamVersion;
  for (const Curve& curve : plan.curves) {
    for (const Point& point : curve.points) fingerprint = 3 * fingerprint + point.identity;
  }
  return pack<Greeting>({{fingerprint, threads}});
}

std::string outcomes_of(std::vector<Task> tasks, const Workers& threads) {
  threads.run(tasks);
  std::vector<Outcome> outcomes;
  outcomes.reserve(tasks.size());
  for (const Task& task : tasks) outcomes.push_back({task.tally, task.seconds});
  return pack(outcomes);
}

std::vector<double> mean_seconds(const std::vector<std::vector<Outcome>>& answers) {
  std::vector<double> means;
  for (const std::vector<Outcome>& outcomes : answers) {
    double& mean = means.emplace_back(0);
    for (const Outcome& outcome : outcomes) mean += outcome.seconds / static_cast<double>(outcomes.size());
  }
  return means;
}

void run_round(const Ranks& ranks, Dealer& dealer, const Workers& own, std::vector<Task>& tasks) {
  const std::vector<int> hands = dealer.deal(tasks.size());
  std::vector<Order> orders;
  std::vector<Task> own_tasks;
  for (const Task& task : tasks) {
    const Stratum stratum = task.stratum != nullptr ? *task.stratum : Stratum{};
    orders.push_back({task.curve, task.point, task.first, task.end, hands[orders.size()], task.stratum != nullptr,
                      stratum.enumerated, stratum.hits});
    if (orders.back().rank == 0) own_tasks.push_back(task);
  }
  if (orders.empty()) return;
  ranks.broadcast(pack(orders));
  const auto answers = gather_answers<Outcome>(ranks, reply_of([&] { return outcomes_of(own_tasks, own); }));
  dealer.learn(tasks.size(), mean_seconds(answers));

  // Tallies are added in order, so the round ends at the first task that a rank had no time for.
  std::vector<size_t> taken(answers.size());
  for (size_t i = 0; i < tasks.size(); ++i) {
    const int rank = orders[i].rank;
    if (taken[rank] == answers[rank].size()) return tasks.resize(i);
    const Outcome& outcome = answers[rank][taken[rank]++];
    tasks[i].tally = outcome.tally;
    tasks[i].seconds = outcome.seconds;
  }
}

// Turns orders back into tasks.
class Follower {
 public:
  // The shard, if any, and then the experiment.
  explicit Follower(std::string_view briefing) : plan_(parse_experiment(briefing.substr(sizeof(Shard)))) {
    take_shard(unpack<Shard>(briefing.substr(0, sizeof(Shard))).front(), plan_);
  }

  const Plan& plan() const { return plan_; }

  std::vector<Task> tasks_for(int rank, const std::vector<Order>& orders) {
    std::vector<Task> tasks;
    for (const Order& order : orders) {
      if (order.rank != rank) continue;
      const Curve& curve = plan_.curves.at(order.curve);
      tasks.push_back({.codec = &curve.codec,
                       .source = order.in_stratum ? &stratum_of(order) : &curve.points.at(order.point),
                       .first = order.first,
                       .end = order.end});
    }
    return tasks;
  }

 private:
  // The strata of one round all belong to one point.
  const Point& stratum_of(const Order& order) {
    if (const std::pair point(order.curve, order.point); !source_ || point != source_point_) {
      strata_.clear();
      source_.emplace(plan_.curves[order.curve], order.point);
      source_point_ = point;
    }
    Point& stratum = strata_[{order.hits, order.enumerated}];
    if (!stratum.channel) stratum = source_->point_within({.hits = order.hits, .enumerated = order.enumerated});
    return stratum;
  }

  Plan plan_;
  std::optional<StrataSource> source_;
  std::pair<size_t, size_t> source_point_;
  std::map<std::pair<Hits, bool>, Point> strata_;
};

}  // namespace

Team::~Team() { ranks_.broadcast(""); }

Workers Team::workers_for(const Plan& plan) const {
  Workers own = own_threads(plan.seed, threads_);
  if (ranks_.size() == 1) return own;

  ranks_.broadcast(pack<Shard>({plan.shard.value_or(Shard{})}) + plan.json);
  const auto greetings = gather_answers<Greeting>(ranks_, reply_of([&] { return greeting(plan, threads_); }));
  std::vector<int> threads;
  for (int rank = 0; rank < ranks_.size(); ++rank) {
    if (greetings[rank].at(0).fingerprint != greetings[0].at(0).fingerprint)
      throw std::runtime_error(
          fmt::format("rank {} reads the experiment otherwise than rank 0; start the same "
                      "program on every machine",
                      rank));
    threads.push_back(greetings[rank].at(0).threads);
  }
  Dealer dealer(threads);
  return {dealer.threads(),
          [this, dealer, own](std::vector<Task>& tasks) mutable { run_round(ranks_, dealer, own, tasks); }};
}

void serve_team(const Ranks& ranks, int threads) {
  std::optional<Follower> follower;
  for (std::string bytes = ranks.broadcast(""); !bytes.empty(); bytes = ranks.broadcast("")) {
    ranks.gather(reply_of([&] {
      if (!follower) return greeting(follower.emplace(bytes).plan(), threads);
      return outcomes_of(follower->tasks_for(ranks.rank(), unpack<Order>(bytes)),
                         own_threads(follower->plan().seed, threads));
    }));
  }
}

}  // namespace fecsim
