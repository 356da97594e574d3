// SoapySDR drivers with the habits of real ones, and a file for the air between them.
//
// The file holds two complex floats for each instant since `epoch`, a reading of the monotonic
// clock. A sink writes each buffer at the instant when it will leave the antenna, and takes back
// what has not left when it is closed. A source reads what has happened, through a fixed channel.
// When it starts it makes a file of the same name with ".heard" added.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <algorithm>
#include <chrono>
#include <deque>
#include <fcntl.h>
#include <random>
#include <thread>
#include <unistd.h>

using Sample = std::complex<float>;
using SoapySDR::Kwargs, SoapySDR::Range, SoapySDR::RangeList, SoapySDR::Stream;
using Names = std::vector<std::string>;
constexpr long INSTANT_BYTES = 2 * sizeof(Sample);
// How long a LimeSDR may idle at its start. It is 0.1 s in truth, but tests run on busy computers.
constexpr double START_SECONDS = 0.5;

struct Habits {
    std::string name;
    size_t channels;
    long buffer, queue, pipeline; // in samples
    double lowest, highest;       // the frequencies that it claims
    double max_gain, gain_step, rate_step;
    float full_scale;
    bool reports_overflow;
    Names ports;
};

const Habits LIME{"lime", 2, 2040, 1 << 22, 8160, 0, 3.8e9, 61, 1, 1, 2047, false, {"LNAW", "BAND1"}};
const Habits PLUTO{"plutosdr", 1, 4096, 4 * 4096, 0, 70e6, 6e9, 73, 1, 1, 2047, false, {"A"}};
const Habits HACKRF{"hackrf", 1, 1 << 17, 15 << 17, 4 << 17, 0, 7.25e9, 61, 1, 1e6, 127, true, {"TX/RX"}};
// No real radio: it rounds everything coarsely, and has a short queue that overflows.
const Habits COARSE{"coarse", 2, 512, 1 << 14, 0, 0, 6e9, 60, 10, 5e4, 2047, true, {}};

class Mock : public SoapySDR::Device {
public:
    Mock(const Habits& habits, const Kwargs& args)
        : h(habits), heard(args.at("air") + ".heard"), air(open(args.at("air").c_str(), O_RDWR | O_CREAT, 0600)),
          epoch(std::stod(args.at("epoch"))), stuck(args.count("stuck")), noise(65521)
    {
        std::mt19937 random(1);
        std::normal_distribution<float> normal(0, 0.002);
        for (auto& sample : noise)
            sample = {normal(random), normal(random)};
    }
    ~Mock() override { close(air); }

    size_t getNumChannels(int) const override { return h.channels; }
    bool hasHardwareTime(const std::string&) const override { return h.name == "lime"; }

    RangeList getSampleRateRange(int, size_t) const override { return {Range(h.rate_step, 20e6)}; }
    void setSampleRate(int, size_t, double to) override { rate = std::round(to / h.rate_step) * h.rate_step; }
    double getSampleRate(int, size_t) const override { return rate; }

    RangeList getFrequencyRange(int, size_t) const override { return {Range(h.lowest, h.highest)}; }
    double getFrequency(int, size_t channel) const override { return frequency[channel]; }
    void setFrequency(int, size_t channel, double to, const Kwargs&) override
    {
        // The Pluto's driver claims 70 MHz to 6 GHz for any chip, and drops the chip's refusal.
        if (h.name == "plutosdr" && (to < 325e6 || to > 3.8e9))
            return;
        frequency[channel] = h.name == "coarse" ? std::min(to, 2e9) : to;
    }

    bool hasGainMode(int way, size_t) const override { return way == SOAPY_SDR_RX && h.name == "plutosdr"; }
    void setGainMode(int, size_t, bool automatic) override { agc = automatic; }
    Range getGainRange(int, size_t) const override { return Range(0, h.max_gain); }
    double getGain(int, size_t channel) const override { return gain[channel]; }
    void setGain(int way, size_t channel, double to) override
    {
        if (!(hasGainMode(way, channel) && agc))
            gain[channel] = std::floor(to / h.gain_step) * h.gain_step;
    }

    Names listAntennas(int, size_t) const override { return h.ports; }
    void setAntenna(int, size_t channel, const std::string& name) override { port[channel] = name; }
    std::string getAntenna(int, size_t channel) const override { return port[channel]; }

    Names listClockSources() const override { return {"internal", "external"}; }
    void setClockSource(const std::string& name) override { clock = h.name == "coarse" ? clock : name; }
    std::string getClockSource() const override { return clock; }

    bool hasIQBalance(int, size_t) const override { return h.name == "lime"; }
    void setIQBalance(int, size_t, const std::complex<double>& to) override { in_phase = std::abs(to); }

    Stream* setupStream(int way, const std::string&, const std::vector<size_t>& used, const Kwargs&) override
    {
        channels = used.size();
        partial.clear();
        lagging.clear();
        if (way == SOAPY_SDR_RX)
            close(creat(heard.c_str(), 0600));
        position = now();
        patient_until = position + START_SECONDS * rate;
        return reinterpret_cast<Stream*>(way == SOAPY_SDR_RX ? &noise : &partial);
    }
    size_t getStreamMTU(Stream*) const override { return h.buffer; }
    int activateStream(Stream*, int, long long, size_t) override { return 0; }
    int deactivateStream(Stream*, int, long long) override { return 0; }
    void closeStream(Stream* stream) override
    {
        const bool sends = stream == reinterpret_cast<Stream*>(&partial);
        if (sends && position > now() && ftruncate(air, now() * INSTANT_BYTES))
            std::abort();
    }

    int writeStream(Stream*, const void* const* from, size_t count, int&, long long, long timeout) override
    {
        const long room_at = stuck ? now() + rate : position - h.pipeline - h.queue + h.buffer;
        if (!await(room_at, timeout))
            return SOAPY_SDR_TIMEOUT;
        count = std::min(count, h.buffer - partial.size() / 2);
        // After 0.1 s without samples LimeSuite may let channel 1 overtake. Here it always does.
        if (h.name == "lime" && channels == 2 && now() > std::max<long>(position - h.pipeline + 0.1 * rate, patient_until))
            lagging.resize(510);
        for (size_t i = 0; i < count; i++) {
            lagging.push_back(converted(wrapped(static_cast<const Sample*>(from[0])[i])));
            partial.push_back(lagging.front());
            lagging.pop_front();
            partial.push_back(channels > 1 ? converted(static_cast<const Sample*>(from[1])[i]) : 0);
        }
        if (long(partial.size()) == 2 * h.buffer) {
            const long grid = h.name == "hackrf" ? h.buffer : 1; // its transfers never stop
            position = std::max(position, (now() / grid + 1) * grid + h.pipeline);
            if (pwrite(air, partial.data(), h.buffer * INSTANT_BYTES, position * INSTANT_BYTES) < 0)
                return SOAPY_SDR_STREAM_ERROR;
            position += h.buffer;
            partial.clear();
        }
        return count;
    }

    int readStream(Stream*, void* const* to, size_t count, int&, long long& time_ns, long timeout) override
    {
        // The Pluto's four receive buffers each hold 1/60 s or up to twice that.
        const long queue = h.name == "plutosdr" ? 4 * rate / 30 : h.queue;
        if (now() - position > queue) {
            position = now() - queue / 2;
            if (h.reports_overflow)
                return SOAPY_SDR_OVERFLOW;
        }
        count = std::min<long>(count, h.buffer);
        if (!await(position + count, timeout))
            return SOAPY_SDR_TIMEOUT;
        std::vector<Sample> sent(2 * count);
        if (pread(air, sent.data(), count * INSTANT_BYTES, position * INSTANT_BYTES) < 0)
            return SOAPY_SDR_STREAM_ERROR;
        const Sample paths[2][2] = {{{0.9, 0.1}, {0.1, -0.3}}, {{-0.2, 0.2}, {0.3, 0.8}}};
        for (size_t c = 0; c < channels; c++)
            for (size_t i = 0; i < count; i++)
                static_cast<Sample*>(to[c])[i] = converted(
                    paths[c][0] * sent[2 * i] + paths[c][1] * sent[2 * i + 1] +
                    noise[(position + i + c * noise.size() / 2) % noise.size()]);
        time_ns = position * 1e9 / rate;
        position += count;
        return count;
    }

private:
    long now() const
    {
        const auto since_boot = std::chrono::steady_clock::now().time_since_epoch();
        return (std::chrono::duration<double>(since_boot).count() - epoch) * rate;
    }
    // Sleep until that instant, or for `timeout` microseconds. False if the timeout came first.
    bool await(long instant, long timeout) const
    {
        const double needed = (instant - now()) / rate * 1e6;
        std::this_thread::sleep_for(std::chrono::microseconds(std::min<long>(needed + 1, timeout)));
        return needed <= timeout;
    }
    Sample wrapped(Sample x) const
    {
        auto byte = [](float v) { return int8_t(int(v * 127)) / 127.f; };
        return h.name == "hackrf" ? Sample(byte(x.real()), byte(x.imag())) : x;
    }
    Sample converted(Sample x) const
    {
        auto level = [&](float v) { return std::round(std::clamp(v, -1.f, 1.f) * h.full_scale) / h.full_scale; };
        return {level(x.real() * in_phase), level(x.imag())};
    }

    const Habits h;
    const std::string heard;
    const int air;
    const double epoch;
    const bool stuck;
    std::vector<Sample> noise, partial;
    std::deque<Sample> lagging;
    double rate = 1e6, frequency[2] = {2.4e9, 2.4e9}, gain[2] = {0, 0};
    std::string port[2], clock = "internal";
    float in_phase = 1;
    bool agc = true;
    size_t channels = 0;
    long patient_until = 0;
    long position = 0; // the instant of the next sample
};

SoapySDR::KwargsList find(const Kwargs& args) { return {args}; }

template <const Habits& habits>
SoapySDR::Device* make(const Kwargs& args) { return new Mock(habits, args); }

const SoapySDR::Registry lime("mock_lime", find, make<LIME>, SOAPY_SDR_ABI_VERSION);
const SoapySDR::Registry pluto("mock_plutosdr", find, make<PLUTO>, SOAPY_SDR_ABI_VERSION);
const SoapySDR::Registry hackrf("mock_hackrf", find, make<HACKRF>, SOAPY_SDR_ABI_VERSION);
const SoapySDR::Registry coarse("mock_coarse", find, make<COARSE>, SOAPY_SDR_ABI_VERSION);
