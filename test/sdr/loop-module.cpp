// A SoapySDR module "loop" with a cable from its transmitter to its receiver. It keeps real time, and is awkward
// on purpose: a small MTU, partial transfers, rounded rates and frequencies, and faults on request.
//
//   delay, loss     of the cable, in samples and dB
//   clock, step     rates are clock / N; frequencies are multiples of step, rounded up to send and down to receive
//   mtu, lowest     the largest transfer; the lowest frequency
//   log             a file that takes a line for each event
//   late, slip      so many bursts are dropped as late; or, with slip, sent 700 samples late
//   refuse          a late burst is refused by the write, and not reported
//   underflowAt     from this sample on, the burst slips by 700 samples
//   overflowAt      at this sample 9001 are lost; with abrupt, it is a flag on the samples before
//   crashAt, hangAt, muteAt    at this sample, reading aborts, never returns, or times out for ever
//   unpaced         the clock moves only as samples are read, as fast as they are
//   stuckClock      asked the time, it always says 0
//   noSensor        it has no oscillator to lock, like the HF boards of a USRP
//   rxOnly, halfDuplex, noClock, fixedClock, noReports, noTimedStart, lateStart, unlocked, integers, hangOnOpen
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <complex>
#include <cstdio>
#include <deque>
#include <mutex>
#include <utility>
#include <unistd.h>

using namespace SoapySDR;
using Sample = std::complex<float>;
using Tick = long long;
using Lock = std::lock_guard<std::mutex>;

namespace {

const Tick SLIP = 700, LOST = 9001;
const double INTEGER_SCALE = 2048;

class Loop : public Device {
  Kwargs args;
  mutable std::mutex mutex;
  std::chrono::steady_clock::time_point epoch = std::chrono::steady_clock::now();
  // Times of this size lose their last digits in a double.
  long long epochNs = 1'800'000'000'000'000'000;
  double rate = 1e6, frequency[2] = {0, 0}, gain[2] = {0, 0};
  std::vector<Sample> cable;
  std::deque<int> reports;
  Tick rxNext = 0, rxCount = 0, txNext = 0, txCount = 0;
  int bursts = 0, calls = 0;
  bool receiving = false, inBurst = false, dropping = false, startWasLate = false;

  bool has(const char *key) const { return args.count(key); }
  double number(const char *key, double otherwise) const { return has(key) ? std::stod(args.at(key)) : otherwise; }
  bool reached(const char *key, Tick count) const { return has(key) && count >= number(key, 0); }
  Tick tickOf(long long timeNs) const { return std::llround((timeNs - epochNs) * rate / 1e9); }
  Tick now() const { return tickOf(clockNs()); }
  Sample &cableAt(Tick tick) { return cable[tick & (cable.size() - 1)]; }
  size_t partOf(size_t wanted) { return std::min<size_t>(wanted, getStreamMTU(nullptr) - 37 * (calls++ % 3)); }
  static int directionOf(Stream *stream) { return int(reinterpret_cast<size_t>(stream)) - 1; }
  static std::string nameOf(int direction) { return direction == SOAPY_SDR_TX ? "tx" : "rx"; }

  long long clockNs() const {
    if (has("unpaced")) return epochNs + std::llround(rxNext * 1e9 / rate);
    return epochNs + std::chrono::nanoseconds(std::chrono::steady_clock::now() - epoch).count();
  }

  static int timeOut(long timeoutUs) {
    if (timeoutUs > 0) usleep(std::min(timeoutUs, 1000L));
    return SOAPY_SDR_TIMEOUT;
  }

  void log(const std::string &event) const {
    if (FILE *file = has("log") ? fopen(args.at("log").c_str(), "a") : nullptr) {
      fprintf(file, "%d %s\n", getpid(), event.c_str());
      fclose(file);
    }
  }

  int write(const void *buffer, size_t wanted, int flags, long long timeNs) {
    Lock lock(mutex);
    if (!inBurst) {
      txNext = flags & SOAPY_SDR_HAS_TIME ? tickOf(timeNs) : now() + Tick(0.1 * rate);
      const bool isLate = txNext < now() || bursts < number("late", 0);
      bursts++;
      if (isLate && has("refuse")) return SOAPY_SDR_TIME_ERROR;
      if (isLate) reports.push_back(SOAPY_SDR_TIME_ERROR);
      if (isLate && has("slip")) txNext += SLIP;
      dropping = isLate && !has("slip");
      inBurst = true;
      log("burst");
    }
    if (txNext > now() + 0.25 * rate) return SOAPY_SDR_TIMEOUT;
    if (!dropping && (txNext < now() || reached("underflowAt", txCount))) {
      args.erase("underflowAt");
      reports.push_back(SOAPY_SDR_UNDERFLOW);
      txNext = std::max(now(), txNext + SLIP);
    }
    const size_t count = partOf(wanted);
    const Tick delay = number("delay", 0);
    const double cyclesPerSample = (frequency[SOAPY_SDR_TX] - frequency[SOAPY_SDR_RX]) / rate;
    const double amplitude = std::pow(10, (gain[0] + gain[1] - number("loss", 0)) / 20);
    auto factor = std::polar(amplitude, 1 + 2 * M_PI * cyclesPerSample * txNext);
    const auto turn = std::polar(1.0, 2 * M_PI * cyclesPerSample);
    const auto *integers = has("integers") ? static_cast<const int16_t *>(buffer) : nullptr;
    Sample lastSent;
    for (size_t n = 0; n < count; n++) {
      lastSent = integers ? Sample(integers[2 * n], integers[2 * n + 1]) / float(INTEGER_SCALE)
                          : static_cast<const Sample *>(buffer)[n];
      if (!(std::abs(lastSent.real()) <= 1 && std::abs(lastSent.imag()) <= 1)) log("beyond full scale");
      if (!dropping) cableAt(txNext + n + delay) = lastSent * Sample(factor);
      if (cyclesPerSample != 0) factor *= turn;
    }
    txNext += count;
    txCount += count;
    if ((flags & SOAPY_SDR_END_BURST) && count == wanted) {
      inBurst = false;
      reports.push_back(0);
      log(lastSent == Sample() ? "burst ends in silence" : "burst ends in a carrier");
    }
    return count;
  }

  int read(void *buffer, size_t wanted, int &flags, long long &timeNs) {
    Lock lock(mutex);
    flags = 0;
    if (reached("crashAt", rxCount)) {
      fprintf(stderr, "loop: the firmware is on fire\n");
      abort();
    }
    while (reached("hangAt", rxCount)) pause();
    if (std::exchange(startWasLate, false)) return SOAPY_SDR_TIME_ERROR;
    const Tick waiting = has("unpaced") ? Tick(wanted) : now() - rxNext;
    if (!receiving || reached("muteAt", rxCount) || waiting <= 0) return SOAPY_SDR_TIMEOUT;
    const Tick lost = reached("overflowAt", rxCount) ? LOST : waiting > rate ? waiting : 0;
    const Tick count = lost && !has("abrupt") ? 0 : std::min<Tick>(partOf(wanted), waiting);
    auto *integers = has("integers") ? static_cast<int16_t *>(buffer) : nullptr;
    for (Tick n = 0; n < count; n++) {
      const Sample sample = std::exchange(cableAt(rxNext + n), Sample());
      if (integers) {
        integers[2 * n] = std::lround(INTEGER_SCALE * sample.real());
        integers[2 * n + 1] = std::lround(INTEGER_SCALE * sample.imag());
      } else {
        static_cast<Sample *>(buffer)[n] = sample;
      }
    }
    for (Tick n = count; n < count + lost; n++) cableAt(rxNext + n) = Sample();
    // Every fifth packet has a stale time, and says so.
    const bool isStamped = !has("noClock") && calls % 5 != 0;
    flags = (isStamped ? SOAPY_SDR_HAS_TIME : 0) | (lost ? SOAPY_SDR_END_ABRUPT : 0);
    timeNs = isStamped ? epochNs + std::llround(rxNext * 1e9 / rate) : 12345;
    rxNext += count + lost;
    rxCount += count;
    if (lost) args.erase("overflowAt");
    return count > 0 ? count : SOAPY_SDR_OVERFLOW;
  }

public:
  explicit Loop(const Kwargs &given) : args(given) {
    log("open");
    puts("loop: drivers print to standard output");
    while (has("hangOnOpen")) pause();
  }
  ~Loop() override { log("close"); }

  std::string getHardwareKey() const override { return "Loop"; }
  size_t getNumChannels(int direction) const override { return direction == SOAPY_SDR_RX || !has("rxOnly"); }
  bool getFullDuplex(int, size_t) const override { return !has("halfDuplex"); }

  void setSampleRate(int, size_t, double wanted) override {
    rate = number("clock", 100e6) / std::max(1.0, std::round(number("clock", 100e6) / wanted));
  }
  double getSampleRate(int, size_t) const override { return rate; }

  std::vector<std::string> listFrequencies(int, size_t) const override { return {"RF", "BB"}; }
  RangeList getFrequencyRange(int, size_t, const std::string &name) const override {
    return {name == "RF" ? Range(0, 6e9) : Range(0, 0)};
  }
  void setFrequency(int direction, size_t, const std::string &name, double wanted, const Kwargs &) override {
    const double step = number("step", 7), steps = std::max(wanted, number("lowest", 0)) / step;
    if (name == "RF") frequency[direction] = step * (direction == SOAPY_SDR_TX ? std::ceil(steps) : std::floor(steps));
  }
  double getFrequency(int direction, size_t, const std::string &name) const override {
    return name == "RF" ? frequency[direction] : 0;
  }

  std::vector<std::string> listGains(int, size_t) const override { return {"PGA"}; }
  Range getGainRange(int, size_t, const std::string &) const override { return Range(0, 20); }
  void setGain(int direction, size_t, const std::string &, double db) override { gain[direction] = std::round(db); }
  double getGain(int direction, size_t, const std::string &) const override { return gain[direction]; }
  void setAntenna(int direction, size_t, const std::string &name) override { log(nameOf(direction) + " antenna " + name); }
  void setBandwidth(int direction, size_t, double hz) override {
    log(nameOf(direction) + " bandwidth " + std::to_string(int(hz)));
  }
  void setClockSource(const std::string &source) override { log("clock " + source); }

  std::vector<std::string> listSensors(int, size_t) const override {
    return std::vector<std::string>(!has("noSensor"), "lo_locked");
  }
  std::string readSensor(int, size_t, const std::string &) const override { return has("unlocked") ? "false" : "true"; }
  ArgInfo getSensorInfo(int, size_t, const std::string &key) const override {
    ArgInfo info;
    info.key = key;
    info.type = ArgInfo::BOOL;
    return info;
  }

  bool hasHardwareTime(const std::string &) const override { return !has("noClock"); }
  long long getHardwareTime(const std::string &) const override { return has("stuckClock") ? 0 : clockNs(); }
  void setHardwareTime(long long timeNs, const std::string &) override {
    if (has("fixedClock")) throw std::runtime_error("the clock cannot be set");
    epoch = std::chrono::steady_clock::now();
    epochNs = timeNs;
  }

  std::vector<std::string> getStreamFormats(int, size_t) const override { return {has("integers") ? "CS16" : "CF32"}; }
  std::string getNativeStreamFormat(int, size_t, double &fullScale) const override {
    fullScale = has("integers") ? INTEGER_SCALE : 1;
    return getStreamFormats(0, 0)[0];
  }
  size_t getStreamMTU(Stream *) const override { return number("mtu", 509); }

  Stream *setupStream(int direction, const std::string &format, const std::vector<size_t> &, const Kwargs &) override {
    if (format != getStreamFormats(0, 0)[0]) throw std::runtime_error("no format " + format);
    Lock lock(mutex);
    cable.resize(size_t(1) << int(std::ceil(std::log2(1.5 * rate + number("delay", 0)))));
    log(nameOf(direction) + " set up");
    return reinterpret_cast<Stream *>(size_t(direction + 1));
  }
  void closeStream(Stream *stream) override { log(nameOf(directionOf(stream)) + " closed"); }

  int activateStream(Stream *stream, int flags, long long timeNs, size_t) override {
    Lock lock(mutex);
    if (directionOf(stream) == SOAPY_SDR_TX) return 0;
    const bool isTimed = flags & SOAPY_SDR_HAS_TIME;
    if (isTimed && (has("noTimedStart") || has("noClock"))) return SOAPY_SDR_NOT_SUPPORTED;
    startWasLate = isTimed && has("lateStart");
    receiving = !startWasLate;
    rxNext = isTimed ? tickOf(timeNs) : now();
    return 0;
  }
  int deactivateStream(Stream *stream, int, long long) override {
    Lock lock(mutex);
    if (directionOf(stream) == SOAPY_SDR_RX) receiving = false;
    log(nameOf(directionOf(stream)) + " off");
    return 0;
  }

  int writeStream(Stream *, const void *const *buffers, size_t wanted, int &flags, long long timeNs, long timeoutUs) override {
    const int result = write(buffers[0], wanted, flags, timeNs);
    return result == SOAPY_SDR_TIMEOUT ? timeOut(timeoutUs) : result;
  }
  int readStream(Stream *, void *const *buffers, size_t wanted, int &flags, long long &timeNs, long timeoutUs) override {
    const int result = read(buffers[0], wanted, flags, timeNs);
    return result == SOAPY_SDR_TIMEOUT ? timeOut(timeoutUs) : result;
  }
  int readStreamStatus(Stream *stream, size_t &, int &flags, long long &, long timeoutUs) override {
    std::unique_lock<std::mutex> lock(mutex);
    if (has("noReports") || directionOf(stream) == SOAPY_SDR_RX) return SOAPY_SDR_NOT_SUPPORTED;
    if (reports.empty()) return lock.unlock(), timeOut(timeoutUs);
    const int report = reports.front();
    reports.pop_front();
    flags = report == 0 ? SOAPY_SDR_END_BURST : 0;
    return report;
  }
};

KwargsList find(const Kwargs &args) {
  Kwargs found = args;
  found["label"] = "Awkward loop, for tests";
  return {found};
}

Device *make(const Kwargs &args) { return new Loop(args); }

Registry registration("loop", &find, &make, SOAPY_SDR_ABI_VERSION);

} // namespace
