/* Reading and writing CHIRP's CSV. */
#include "protocol/memory/chirp.h"
#include "tests/unit/support/check.h"

#define HEADING                                                                             \
    "Location,Name,Frequency,Duplex,Offset,Tone,rToneFreq,cToneFreq,DtcsCode,DtcsPolarity," \
    "RxDtcsCode,CrossMode,Mode,TStep,Skip,Power,Comment,URCALL,RPT1CALL,RPT2CALL,DVCODE\r\n"

static const struct caps fm_radio = { .modes = MODE_BIT(MODE_FM), .start_mode = MODE_FM };

static struct chirp_file read_bytes(const char *csv, size_t length)
{
    struct chirp_file file = { 0 };
    struct outcome outcome;

    if (!chirp_read(csv, length, &fm_radio, &file, &outcome))
        fail_msg("%s: %s", csv, outcome.message);
    return file;
}

TEST(every_column_comes_back)
{
    static const char csv[] = HEADING
        "0,A,145.612500,-,0.600000,Tone,94.8,88.5,023,NN,023,Tone->Tone,NFM,12.50,S,4.0W,x,,,,\r\n"
        "1,B,145.500000,,0.600000,TSQL,88.5,103.5,023,NN,023,Tone->Tone,FM,5.00,P,50W,,,,,\r\n"
        "2,,145.000000,split,146.000000,Cross,67.0,77.0,754,RN,031,->DTCS,Auto,6.25,,50W,"
        "\"two\nlines\",CQCQCQ,N0CALL B,N0CALL G,0\r\n"
        "3,D,144.000000000001,off,0.000000,Cross,67.0,77.0,023,NN,023,Tone->DTCS,NAM,5.00,,50W,,,,,"
        "\r\n";
    static const int tones[] = { 948, 1035, 0, 670 };
    struct chirp_file file = read_bytes(csv, strlen(csv));
    struct text again = { 0 };

    chirp_write_header(&again);
    for (size_t i = 0; i < file.count; i++) {
        chirp_write_row(&again, &file.rows[i].memory);
        assert_int_equal(file.rows[i].memory.channel.tone, tones[i % COUNT_OF(tones)]);
    }
    assert_string_equal(text_string(&again), csv);
    assert_int_equal(file.rows[0].memory.channel.mode, MODE_FM);
    text_free(&again);
    chirp_file_free(&file);
}

TEST(names_stay_text_in_a_spreadsheet_and_come_back_unchanged)
{
    static const char *const names[][2] = {
        { "a,b", "\"a,b\"" },     { "say \"hi\"", "\"say \"\"hi\"\"\"" },
        { "Zürich", "Zürich" },   { "=1+1", "'=1+1" },
        { "+x", "'+x" },          { "-x", "'-x" },
        { "@x", "'@x" },          { "'=x", "''=x" },
        { "'tis", "'tis" },       { "'", "'" },
        { "007", "'007" },        { "2E0", "'2E0" },
        { "Mar 1", "'Mar 1" },    { "TRUE", "'TRUE" },
        { "20m FT8", "20m FT8" }, { "#1", "#1" },
        { "a;=b", "\"a;=b\"" },
    };

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct memory memory = { .channel.freq = 145 * MHZ };
        struct text csv = { 0 };
        char row[64];

        string_copy(memory.channel.name, CHANNEL_NAME_SIZE, names[i][0]);
        chirp_write_header(&csv);
        chirp_write_row(&csv, &memory);
        string_format(row, sizeof row, "\n0,%s,145.", names[i][1]);
        assert_contains(text_string(&csv), row);
        struct chirp_file file = read_bytes(csv.data, csv.length);

        assert_string_equal(file.rows[0].memory.channel.name, names[i][0]);
        chirp_file_free(&file);
        text_free(&csv);
    }
}

static void expect_the_repeater(const char *csv, size_t length)
{
    struct chirp_file file = read_bytes(csv, length);
    const struct channel *channel = &file.rows[0].memory.channel;

    assert_int_equal(file.count, 1);
    assert_int_equal(channel->number, 7);
    assert_string_equal(channel->name, "Köln");
    assert_int_equal(channel->freq, 145725 * KHZ);
    assert_int_equal(channel->duplex, DUPLEX_MINUS);
    assert_int_equal(channel->offset, 600 * KHZ);
    assert_int_equal(channel->tone, 948);
    chirp_file_free(&file);
}

TEST(a_file_reads_the_same_however_it_was_saved)
{
    static const char *const files[] = {
        "\xEF\xBB\xBFLocation,Name,Frequency,Duplex,Offset,Tone,rToneFreq\n"
        "7,Köln,145.725,-,0.6,Tone,94.8",
        "sep=;\r\nMy \"list;;\r\n\r\nNAME;location;FREQUENCY;duplex;offset;tone;rtonefreq;;\r\n"
        "K\xF6ln;7;145,725;-;0,6;tsql;94,8;;\r\n;;;;\r\n",
        "# A remark\nFreq (kHz)\tLocation\tName\tOffset\tTone\tComment\n"
        "145725\t7.0\t \"Köln\" \t-600 kHz\t94.8\n# Another\n",
        "Location;Name;Frequency;Duplex;Offset;CTCSS\n7;Köln;145.725.000;-;0,6;94,8\n",
        "Call,Location,Name,Frequency,Offset,PL,Tone\nN0CALL,7,Köln,145.725,\u22120.6,67,94.8\n",
    };
    static const char narrow[] =
        "Location,Name,Frequency,Offset,Tone\n7,K\xF6ln,145.725,-.6,94.8\n";
    char wide[2 * sizeof narrow] = "\xFF\xFE";

    for (size_t i = 0; i < COUNT_OF(files); i++)
        expect_the_repeater(files[i], strlen(files[i]));
    for (size_t i = 0; narrow[i]; i++)
        wide[2 + 2 * i] = narrow[i];
    expect_the_repeater(wide, sizeof wide);
}

TEST(a_broken_file_is_refused_with_the_line_and_the_cause)
{
    static const char *const files[][2] = {
        { "", "Frequency column" },
        { "Name,Frequency,Freq\n", "line 1: two columns" },
        { "Name,Frequency\nA,145\n\"B,145\n", "line 3: a quotation mark is never closed" },
        { "Name,Frequency\n\"A\nB\",145\nC,14x\n", "line 4: Frequency is \"14x\"" },
        { "Name,Frequency\nA,145500000\n", "in MHz" },
        { "Name,Frequency\nA,145,5\n", "line 2: it has 3 cells" },
        { "Name,Frequency,Duplex\nA,145.5", "cut short" },
        { "Location,Frequency\n1.5,145\n", "Location is \"1.5\"" },
        { "Frequency,Duplex,Offset\n145,+,-0.6\n", "agree with Duplex" },
        { "Frequency,Offset\n145.6,0.6\n", "with + or -" },
        { "Frequency (kHz)\n\"7,030\"\n", "nothing between thousands" },
        { "Output,Input\n145.6,none\n", "the input is \"none\"" },
        { "Location,Frequency\nTown,145\n", "Location is \"Town\"" },
        { "Frequency,rToneFreq\n145,8\n", "a tone in Hz" },
    };

    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct chirp_file file = { 0 };
        struct outcome outcome;

        assert_false(chirp_read(files[i][0], strlen(files[i][0]), &fm_radio, &file, &outcome));
        assert_contains(outcome.message, files[i][1]);
        chirp_file_free(&file);
    }
}

TEST(a_repeater_directory_gives_output_input_call_and_town)
{
    static const char csv[] =
        "Output Freq,Input Freq,Offset,Uplink Tone,Downlink Tone,Call,\"Location\",Modes\r\n"
        "146.940000,146.34000,-,100.0,123.0,N0AAA,\"Hill, north\",DMR FM EchoLink \r\n"
        "147.120000,147.72000,+0.6,D073,,N0BBB,Town,FM\r\n"
        "145.800000,437.80000,s,CSQ,,N0CCC,,FM\r\n"
        "145.600000,,-0.6,,,N0DDD,,FM\r\n"
        "145.500000,145.50000,x,,,N0EEE,,DSTAR\r\n";
    static const char rows[] =
        "1,N0AAA,146.940000,-,0.600000,Tone,100.0,88.5,023,NN,023,Tone->Tone,FM,5.00,,50W,"
        "\"Hill, north\",,,,\r\n"
        "1,N0BBB,147.120000,+,0.600000,DTCS,88.5,88.5,073,NN,023,Tone->Tone,FM,5.00,,50W,Town,,,,"
        "\r\n"
        "1,N0CCC,145.800000,split,437.800000,,88.5,88.5,023,NN,023,Tone->Tone,FM,5.00,,50W,,,,,\r\n"
        "1,N0DDD,145.600000,-,0.600000,,88.5,88.5,023,NN,023,Tone->Tone,FM,5.00,,50W,,,,,\r\n";
    struct chirp_file file = read_bytes(csv, strlen(csv));
    struct text again = { 0 };

    for (size_t i = 0; i < 4; i++) {
        assert_string_equal(file.rows[i].problem, "");
        file.rows[i].memory.channel.number = 1;
        chirp_write_row(&again, &file.rows[i].memory);
    }
    assert_string_equal(text_string(&again), rows);
    assert_contains(file.rows[4].problem, "no DSTAR");
    assert_string_equal(text_string(&file.ignored), "Downlink Tone\n");
    text_free(&again);
    chirp_file_free(&file);
}

TEST(a_row_whose_shift_makes_no_sense_is_left_out)
{
    static const char csv[] =
        "Name,Frequency,Duplex,Offset\nA,145.6,-,\nB,145.6,split,0\nC,145.6,-,600\nÖsterreich\n";
    static const char *const problems[] = { "Duplex is -, and it has no Offset", "no Offset",
                                            "Offset (kHz)", "no frequency" };
    struct chirp_file file = read_bytes(csv, strlen(csv));

    assert_int_equal(file.count, COUNT_OF(problems));
    for (size_t i = 0; i < COUNT_OF(problems); i++)
        assert_contains(file.rows[i].problem, problems[i]);
    chirp_file_free(&file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_column_comes_back),
        cmocka_unit_test(names_stay_text_in_a_spreadsheet_and_come_back_unchanged),
        cmocka_unit_test(a_file_reads_the_same_however_it_was_saved),
        cmocka_unit_test(a_broken_file_is_refused_with_the_line_and_the_cause),
        cmocka_unit_test(a_repeater_directory_gives_output_input_call_and_town),
        cmocka_unit_test(a_row_whose_shift_makes_no_sense_is_left_out),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
