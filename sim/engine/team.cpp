// Rank 0 broadcasts and then gathers: first the plan, then each round's orders. An empty broadcast dismisses.
#include "sim/engine/team.hpp"

#include <map>

#include "sim/engine/bytes.hpp"
#include "sim/engine/dealer.hpp"
#include "sim/engine/estimator.hpp"
#include "sim/engine/shards.hpp"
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
  StreamId stream;
  double seconds_allowed;
};

// A task's findings follow it, and then its counters, each as a CounterHead, its name and its bars.
struct Outcome {
  Tally tally;
  Digests digests;
  double seconds;
  bool cut_short;
  size_t counters;
  size_t findings;
};

struct CounterHead {
  size_t name_size;
  size_t bars;
  uint64_t sum;
};

// What a rank says once it has the plan.
struct Greeting {
  uint64_t fingerprint;
  int threads;
};

// A rank must reply whatever happens, or the others would wait for ever. The first byte tells an answer from an error.
std::string reply_of(const std::function<std::string()>& work) {
  try {
    return "+" + work();
  } catch (const std::exception& error) {
    return std::string("-") + error.what();
  }
}

// Takes one value off the front.
template <class Value>
Value take(std::string_view& bytes) {
  const Value value = unpack<Value>(bytes.substr(0, sizeof(Value))).at(0);
  bytes.remove_prefix(sizeof(Value));
  return value;
}

std::vector<std::string> gather_answers(const Ranks& ranks, const std::string& own_reply) {
  std::vector<std::string> answers;
  for (const std::string_view reply : ranks.gather(own_reply)) {
    if (reply.front() == '-') throw std::runtime_error(fmt::format("rank {}: {}", answers.size(), reply.substr(1)));
    answers.emplace_back(reply.substr(1));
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
  std::string bytes;
  for (const Task& task : tasks) {
    bytes += pack<Outcome>(
        {{task.tally, task.digests, task.seconds, task.cut_short, task.counters.all().size(), task.findings.size()}});
    bytes += task.findings;
    for (const auto& [name, histogram] : task.counters.all()) {
      bytes += pack<CounterHead>({{name.size(), histogram.words.size(), histogram.sum}}) + name;
      for (const auto& [value, words] : histogram.words) bytes += pack<uint64_t>({value, words});
    }
  }
  return bytes;
}

void take_outcome(std::string_view& bytes, Task& task) {
  const auto outcome = take<Outcome>(bytes);
  task.tally = outcome.tally;
  task.digests = outcome.digests;
  task.seconds = outcome.seconds;
  task.cut_short = outcome.cut_short;
  task.findings = bytes.substr(0, outcome.findings);
  bytes.remove_prefix(outcome.findings);
  for (size_t i = 0; i < outcome.counters; ++i) {
    const auto head = take<CounterHead>(bytes);
    Histogram& histogram = task.counters.named(bytes.substr(0, head.name_size));
    bytes.remove_prefix(head.name_size);
    histogram.sum = head.sum;
    for (size_t bar = 0; bar < head.bars; ++bar) {
      const auto value = take<uint64_t>(bytes);
      histogram.words[value] = take<uint64_t>(bytes);
    }
  }
}

void run_round(const Ranks& ranks, Dealer& dealer, const Workers& own, std::vector<Task>& tasks) {
  const std::vector<int> hands = dealer.deal(tasks.size());
  std::vector<Order> orders;
  std::vector<Task> own_tasks;
  for (const Task& task : tasks) {
    orders.push_back(
        {task.curve, task.point, task.first, task.end, hands[orders.size()], task.stream, task.seconds_allowed});
    if (orders.back().rank == 0) own_tasks.push_back(task);
  }
  if (orders.empty()) return;
  ranks.broadcast(pack(orders));
  const auto answers = gather_answers(ranks, reply_of([&] { return outcomes_of(own_tasks, own); }));

  // Tallies are added in order, so the round ends at the first task that a rank had no time for.
  std::vector<std::string_view> unread(answers.begin(), answers.end());
  std::vector<double> mean_seconds(answers.size());
  std::vector<double> done(answers.size());
  size_t end = tasks.size();
  for (size_t i = 0; i < tasks.size(); ++i) {
    const int rank = orders[i].rank;
    if (unread[rank].empty()) {
      end = std::min(end, i);
      continue;
    }
    take_outcome(unread[rank], tasks[i]);
    mean_seconds[rank] += (tasks[i].seconds - mean_seconds[rank]) / ++done[rank];
  }
  dealer.learn(tasks.size(), mean_seconds);
  tasks.resize(end);
}

// Turns orders back into tasks.
class Follower {
 public:
  // The shard, if any, and then the experiment.
  explicit Follower(std::string_view briefing) : plan_(parse_stored_experiment(briefing.substr(sizeof(Shard)))) {
    take_shard(unpack<Shard>(briefing.substr(0, sizeof(Shard))).front(), plan_);
  }

  const Plan& plan() const { return plan_; }

  std::vector<Task> tasks_for(int rank, const std::vector<Order>& orders) {
    auto earlier = std::exchange(sources_, {});
    std::vector<Task> tasks;
    for (const Order& order : orders) {
      if (order.rank != rank) continue;
      const Curve& curve = plan_.curves.at(order.curve);
      sources_.insert(earlier.extract({order.curve, order.point}));
      auto& [make, made] = sources_[{order.curve, order.point}];
      if (!make) make = estimator_of(curve).sources(curve, order.point);
      if (!made.contains(order.stream)) made[order.stream] = make(order.stream);
      tasks.push_back({&curve, &made[order.stream], order.curve, order.point, order.first, order.end, order.stream,
                       order.seconds_allowed});
    }
    return tasks;
  }

 private:
  Plan plan_;
  // By curve and point. They can be costly to make, so each lasts until a round does not use it.
  std::map<std::pair<size_t, size_t>, std::pair<Estimator::Sources, std::map<StreamId, Point>>> sources_;
};

}  // namespace

Team::~Team() { ranks_.broadcast(""); }

Workers Team::workers_for(const Plan& plan) const {
  Workers own = fecsim::own_threads(plan.seed, threads_);
  if (ranks_.size() == 1) return own;

  ranks_.broadcast(pack<Shard>({plan.shard.value_or(Shard{})}) + plan.json);
  std::vector<Greeting> greetings;
  for (std::string_view answer : gather_answers(ranks_, reply_of([&] { return greeting(plan, threads_); })))
    greetings.push_back(take<Greeting>(answer));
  std::vector<int> threads;
  for (int rank = 0; rank < ranks_.size(); ++rank) {
    if (greetings[rank].fingerprint != greetings[0].fingerprint)
      throw std::runtime_error(
          fmt::format("rank {} reads the experiment otherwise than rank 0; start the same "
                      "program on every machine",
                      rank));
    threads.push_back(greetings[rank].threads);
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
